uniform float density;

flat in vec4 colour;
flat in vec3 shape;
noperspective in vec2 offset;
out vec4 pixel;

void main() {
  vec2 from_axis = vec2(offset.x - clamp(offset.x, 0.0, shape.x), offset.y);
  float inside = shape.y - length(from_axis);
  vec3 shade = colour.rgb;
  if (shape.z > 0.0) {
    // A ball, lit from the upper left, with a dark rim that keeps it visible on a pale surface.
    vec2 across = from_axis / shape.y;
    vec3 normal = vec3(across, sqrt(max(1.0 - dot(across, across), 0.0)));
    shade *= 0.62 + 0.42 * max(dot(normal, vec3(-0.37, 0.55, 0.75)), 0.0);
    shade = mix(vec3(0.07, 0.09, 0.13), shade, clamp((inside - 0.7) * density + 0.5, 0.0, 1.0));
  }
  pixel = vec4(shade, colour.a * clamp(inside * density + 0.5, 0.0, 1.0));
}
