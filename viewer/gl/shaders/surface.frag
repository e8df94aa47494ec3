uniform mat4 projection;
uniform sampler1D ramp;
uniform vec2 range;
uniform vec2 contours;   // the level at height 0, and levels to a unit of height
uniform vec2 stripes;    // how many, and whether they stand upright
uniform vec3 selection;  // a patch's first node, and its part
uniform vec3 selection_colour;
uniform float density;
uniform samplerBuffer trim_edges;  // display/trim_edge_table.hpp describes it
uniform int trim_bands;

in vec3 view_position;
in vec3 view_normal;
in vec2 uv;
in vec2 domain_uv;
in float height;
in float colour_value;
flat in int part;
out vec4 pixel;

// How much of the pixel is covered by lines, `width` points wide, at the whole values of `level`.
// They fade where they crowd together, and vanish on a flat area that happens to lie at a level.
float line_coverage(float level, float width) {
  float rate = length(vec2(dFdx(level), dFdy(level)));
  float pixels_away = abs(fract(level + 0.5) - 0.5) / max(rate, 1e-9);
  float coverage = clamp(0.5 * width * density + 0.5 - pixels_away, 0.0, 1.0);
  return coverage * (1.0 - smoothstep(0.15, 0.5, rate * density)) * smoothstep(0.0, 0.004, rate * density);
}

// The reflection of a ring of strip lights. A stripe breaks where the surface is only C0, bends sharply
// where it is C1, and runs on smoothly where it is C2.
float zebra(vec3 normal, vec3 to_eye) {
  vec3 ray = reflect(-to_eye, normal);
  float phase = stripes.x * asin(clamp(mix(ray.y, ray.x, stripes.y), -1.0, 1.0)) / 3.14159265;
  float wave = abs(fract(phase) - 0.5) - 0.25;
  return clamp(0.5 + wave / max(fwidth(phase), 1e-6), 0.0, 1.0);
}

// Lights move with the camera, so that every side can be inspected.
// Squaring and the square root approximate sRGB decoding and encoding.
vec3 apply_lighting(vec3 colour, vec3 normal, vec3 to_eye) {
  const vec3 key = vec3(-0.7, 0.56, 0.443);
  const vec3 fill = vec3(0.8, 0.1, 0.59);
  vec3 light = mix(vec3(0.05, 0.06, 0.1), vec3(0.17, 0.19, 0.24), 0.5 + 0.5 * normal.y);
  light += vec3(1.02, 0.96, 0.85) * smoothstep(-0.3, 1.15, dot(normal, key));
  light += vec3(0.1, 0.13, 0.18) * max(dot(normal, fill), 0.0);
  float gloss = 0.06 * pow(max(dot(normal, normalize(key + to_eye)), 0.0), 24.0);
  return sqrt(colour * colour * light + gloss * (0.3 + colour));
}

// The even-odd rule: a point is kept if an odd number of the trim's edges pass to its left.
bool is_inside_trim() {
  // A trim often runs along the domain's border, and a pixel's centre may lie a little beyond that.
  vec2 at = clamp(domain_uv, 2e-4, 1.0 - 2e-4);
  vec4 band = texelFetch(trim_edges, part * trim_bands + int(at.y * float(trim_bands)));
  bool inside = band.z > 0.0;
  for (int k = int(band.x); k < int(band.y); ++k) {
    vec4 edge = texelFetch(trim_edges, k) - at.xyxy;
    bool crosses = (edge.y > 0.0) != (edge.w > 0.0);
    inside = inside != (crosses && mix(edge.x, edge.z, edge.y / (edge.y - edge.w)) < 0.0);
  }
  return inside;
}

void main() {
  vec3 to_eye = projection[3][3] == 0.0 ? normalize(-view_position) : vec3(0, 0, 1);
  vec3 normal = normalize(view_normal);
  // Flip the normal toward the eye by the triangle's own normal, which is reliable even at the silhouette.
  normal *= dot(normal, cross(dFdx(view_position), dFdy(view_position))) < 0.0 ? -1.0 : 1.0;

#if has_ramp
  float stops = float(textureSize(ramp, 0));
  float along_ramp = clamp((colour_value - range.x) / (range.y - range.x), 0.0, 1.0);
  vec3 colour = texture(ramp, (0.5 + along_ramp * (stops - 1.0)) / stops).rgb;
#elif defined(colour_by_zebra)
  vec3 colour = mix(vec3(0.1, 0.12, 0.17), vec3(1), zebra(normal, to_eye));
#else
  vec3 colour = vec3(0.76, 0.8, 0.86);
#endif

#if show_selection
  bool selected = part == int(selection.z) && floor(uv) == selection.xy;
  colour = mix(colour, selection_colour, selected ? 0.45 : 0.0);
#endif
#if show_contours
  float level = contours.x + height * contours.y;
  colour *= 1.0 - max(0.3 * line_coverage(level, 0.9), 0.45 * line_coverage(level / 5.0, 1.4));
#endif
#if show_borders
#if defined(colour_by_zebra)
  const vec3 border_colour = vec3(0.1, 0.75, 0.8);
#else
  const vec3 border_colour = vec3(0.04, 0.06, 0.12);
#endif
  colour = mix(colour, border_colour, 0.6 * max(line_coverage(uv.x, 1.1), line_coverage(uv.y, 1.1)));
#endif
  pixel = vec4(apply_lighting(colour, normal, to_eye), 1);
#if has_trims
  // Last, since the derivatives above need every pixel's neighbours.
  if (!is_inside_trim()) {
    discard;
  }
#endif
}
