// A rectangle on the screen around each line.
layout(location = 0) in vec3 from;
layout(location = 1) in vec3 to;
layout(location = 2) in vec4 line_colour;
layout(location = 3) in float width;

uniform mat4 view;
uniform mat4 projection;
uniform vec2 size;  // of the picture, in points

flat out vec4 colour;
flat out vec3 shape;            // length, radius, and whether it is a ball
noperspective out vec2 offset;  // from the line's start, along it and across it

// Overlays lie on the surface, so each gets a depth bias of about its width, or half of it would be hidden.
vec4 project_with_bias(vec3 point) {
  vec4 view_position = view * vec4(point, 1);
  vec4 clip = projection * view_position;
  view_position.z += 1.2 * width * 2.0 * clip.w / (projection[1][1] * size.y);
  vec4 nearer = projection * view_position;
  return vec4(clip.xy, nearer.z / nearer.w * clip.w, clip.w);
}

void main() {
  vec4 a = project_with_bias(from);
  vec4 b = project_with_bias(to);
  vec2 run = (b.xy / b.w - a.xy / a.w) * size / 2.0;
  float span = length(run);
  vec2 along = span > 1e-4 ? run / span : vec2(1, 0);
  vec2 corner = vec2(gl_VertexID < 2 ? -1 : 1, gl_VertexID % 2 == 0 ? -1 : 1) * (width / 2.0 + 1.0);

  colour = line_colour;
  shape = vec3(span, width / 2.0, from == to);
  offset = corner + vec2(gl_VertexID < 2 ? 0.0 : span, 0);
  vec4 end = gl_VertexID < 2 ? a : b;
  vec2 push = (along * corner.x + vec2(-along.y, along.x) * corner.y) * 2.0 / size;
  bool behind = a.w <= 0.0 || b.w <= 0.0;
  gl_Position = behind ? vec4(2, 2, 2, 1) : vec4(end.xy / end.w + push, end.z / end.w, 1);
}
