// resave FROM TO opens a scene file as a surface, and saves it again.
#include <cstdio>

#include "taut/taut.hpp"

int main(int argc, char** argv) {
  if (argc != 3) {
    std::fputs("usage: resave FROM TO\n", stderr);
    return 2;
  }
  const taut::Scene scene = taut::read_scene(argv[1]);
  const taut::Surface surface(scene);
  taut::write_scene(argv[2], scene.contains("surfaces") ? scene : surface.scene());
}
