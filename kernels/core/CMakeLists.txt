taut_layer(core)
target_link_libraries(taut_core PUBLIC TBB::tbb)
# Fused multiply-adds wherever the target has them, and square roots that are one instruction.
# A sanitized build has them in its scalar code too, which must still round as a release's does.
set(contract $<IF:$<BOOL:${TAUT_SANITIZE}>,off,fast>)
target_compile_options(taut_core PUBLIC "$<$<COMPILE_LANGUAGE:CXX>:-ffp-contract=${contract};-fno-math-errno>")
