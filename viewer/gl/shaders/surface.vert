// display/surface_vertices.hpp describes the inputs.
layout(location = 0) in vec3 value;
layout(location = 1) in vec3 normal;
layout(location = 2) in float scalar;

uniform samplerBuffer axes;
uniform vec2 size;  // columns and rows of each part
uniform vec3 origin;
uniform vec3 origin_low;  // the rounding error of `origin`
uniform vec3 stretch;
uniform vec4 ground_jacobian;  // its two columns
uniform mat4 view;
uniform mat4 projection;

out vec3 view_position;
out vec3 view_normal;
out vec2 uv;         // index coordinates
out vec2 domain_uv;  // the domain, scaled to the unit square
out float height;
out float colour_value;
flat out int part;

void main() {
  int columns = int(size.x);
  int rows = int(size.y);
  part = gl_VertexID / (columns * rows);
  int first = part * (columns + rows);
  vec3 column = texelFetch(axes, first + gl_VertexID % columns).xyz;
  vec3 row = texelFetch(axes, first + columns + gl_VertexID / columns % rows).xyz;
  uv = vec2(column.y, row.y);
  domain_uv = vec2(column.z, row.z);
#if has_heights
  vec3 point = vec3(column.x, row.x, value.x - origin.z - origin_low.z);
#else
  vec3 point = value - origin - origin_low;
#endif

  // What GL does with a NaN position is undefined, so the triangles of a missing sample are clipped instead.
  bool missing = any(isnan(point));
  gl_ClipDistance[0] = missing ? -1e9 : 1.0;
  point = missing ? vec3(0) : point;
  vec3 unit = any(isnan(normal)) ? vec3(0, 0, 1) : normal;

  height = point.z;
#if defined(colour_by_height)
  colour_value = height;
#elif defined(colour_by_slope)
  colour_value = degrees(acos(min(abs(unit.z), 1.0)));
#else
  colour_value = isnan(scalar) ? 0.0 : clamp(scalar, -1e30, 1e30);
#endif
  view_position = (view * vec4(point * stretch, 1)).xyz;
  // A raster's normals are those on the ground, and it is drawn along its own axes.
  unit.xy = vec2(dot(unit.xy, ground_jacobian.xy), dot(unit.xy, ground_jacobian.zw));
  view_normal = mat3(view) * normalize(unit * (stretch.z / stretch));
  gl_Position = projection * vec4(view_position, 1);
}
