in vec2 ndc;
out vec4 pixel;

void main() {
  vec2 from_glow = (ndc - vec2(0, 0.15)) * vec2(0.72, 0.62);
  float fade = smoothstep(0.0, 1.05, length(from_glow));
  vec3 colour = mix(vec3(0.145, 0.17, 0.225), vec3(0.062, 0.072, 0.1), fade);
  // Less than one level of noise keeps so slow a gradient from banding.
  float noise = fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5;
  pixel = vec4(colour + noise / 255.0, 1);
}
