// Edges, curves, points and silhouettes. Six vertices make a quad round each segment, and the fragment's
// distance from the segment gives its coverage. A point is a segment of no length.

// Draws only what is selected or hovered.
override HIGHLIGHTS: bool = false;
override PICKING: bool = false;
override OPACITY: f32 = 1.0;

struct Vertex {
    x: f32,
    y: f32,
    z: f32,
    slot: u32,
    normal: u32,
    extra: u32,
}

@group(2) @binding(0) var<storage, read> vertices: array<Vertex>;
@group(2) @binding(1) var<storage, read> indices: array<u32>;

// A segment's kind is in the top bits of its first index.
const KIND_SHIFT = 29u;
const SHARED_EDGE = 0u;
const OPEN_EDGE = 1u;
const SEAM = 2u;
const CURVE = 3u;
const POINT = 4u;

const EDGE_HIT = 2u;
const CURVE_HIT = 3u;
const POINT_HIT = 4u;

struct Line {
    @builtin(position) position: vec4f,
    // Distance along the curve in dash units, and view z.
    @location(0) along: vec2f,
    @location(1) @interpolate(flat) ends: vec4f,
    @location(2) @interpolate(flat) colour: vec4f,
    // The half width, and pixels for each dash unit.
    @location(3) @interpolate(flat) sizes: vec2f,
    // The pick ids, then the line font.
    @location(4) @interpolate(flat) ids: vec4u,
}

struct Pen {
    colour: vec4f,
    radius: f32,
    // A distance towards the eye, beyond the usual.
    pull: f32,
    flags: u32,
}

fn no_line() -> Line {
    var out: Line;
    out.position = NOWHERE;
    return out;
}

fn position_of(placement: Placement, vertex: Vertex) -> vec3f {
    return view_position(placement, vec3f(vertex.x, vertex.y, vertex.z));
}

// Narrows a span of the segment to where a linear function, given at both ends, is not positive.
fn narrowed(span: vec2f, at_start: f32, at_end: f32) -> vec2f {
    if at_start > 0.0 && at_end > 0.0 {
        return vec2f(1.0, 0.0);
    }
    let crossing = at_start / (at_start - at_end);
    return vec2f(select(span.x, max(span.x, crossing), at_start > 0.0), select(span.y, min(span.y, crossing), at_end > 0.0));
}

fn tile_pixel(clip: vec4f) -> vec2f {
    return (clip.xy / clip.w * vec2f(0.5, -0.5) + 0.5) * frame.tile_size;
}

fn quad_corner(corner: u32, start: vec3f, end: vec3f, lengths: vec2f, pen: Pen) -> Line {
    var span = vec2f(0.0, 1.0);
    for (var plane = 0u; plane < frame.clip_count; plane++) {
        span = narrowed(span, beyond(plane, start, pen.flags), beyond(plane, end, pen.flags));
    }
    let a = clip_position(pulled(start, pen.radius + 0.6, pen.pull));
    let b = clip_position(pulled(end, pen.radius + 0.6, pen.pull));
    // Ends far outside the tile would cost the pixel arithmetic its precision.
    let guard = 1.0 + 2.0 * (pen.radius + 2.0) / frame.tile_size;
    span = narrowed(span, a.z - a.w, b.z - b.w);
    span = narrowed(span, a.x - guard.x * a.w, b.x - guard.x * b.w);
    span = narrowed(span, -a.x - guard.x * a.w, -b.x - guard.x * b.w);
    span = narrowed(span, a.y - guard.y * a.w, b.y - guard.y * b.w);
    span = narrowed(span, -a.y - guard.y * a.w, -b.y - guard.y * b.w);
    if span.x > span.y {
        return no_line();
    }

    let first = tile_pixel(mix(a, b, span.x));
    let last = tile_pixel(mix(a, b, span.y));
    let extent = distance(first, last);
    let forward = select(vec2f(1.0, 0.0), (last - first) / extent, extent > 1e-4);
    // Round ends on the short segments of a thin curve would pile up and fatten it.
    let overhang = select(0.25, pen.radius + 1.0, pen.radius > 1.1 || all(start == end));
    let at_end = has(0x32u >> corner, 1u);
    let side = select(-1.0, 1.0, has(0x2cu >> corner, 1u));
    let pixel = select(first - forward * overhang, last + forward * overhang, at_end)
        + vec2f(-forward.y, forward.x) * side * (pen.radius + 1.0);

    let t = select(span.x, span.y, at_end);
    let clip = mix(a, b, t);
    var out: Line;
    out.position = vec4f((pixel / frame.tile_size - 0.5) * vec2f(2.0, -2.0) * clip.w, clip.zw);
    out.along = vec2f(mix(lengths.x, lengths.y, t), mix(start.z, end.z, t));
    out.ends = vec4f(first, last);
    out.colour = pen.colour;
    out.sizes = vec2f(pen.radius, extent / max((lengths.y - lengths.x) * (span.y - span.x), 1e-9));
    return out;
}

fn edge_pen(placement: Placement, state: State) -> Pen {
    var pen = Pen(vec4f(unpack4x8unorm(state.line).rgb, OPACITY), 0.6 * frame.scale, 0.0, state.fill);
    if has(frame.options, FADE_EDGES) {
        // Faces of a few pixels would be nothing but edge.
        let pixels = state.size * placement_scale(placement) * frame.zoom / frame.scale;
        pen.colour.a *= mix(0.12 * saturate(pixels / 6.0), 1.0, smoothstep(3.0, 30.0, pixels));
    }
    return pen;
}

@vertex
fn segment_vertex(placement: Placement, @builtin(vertex_index) index: u32) -> Line {
    let first = indices[index / 6u * 2u];
    let kind = first >> KIND_SHIFT;
    let a = vertices[first & ((1u << KIND_SHIFT) - 1u)];
    let state = states[placement.ids.x + a.slot];
    let hovered = is_hovered(placement, state);
    let highlighted = hovered || has(state.fill, SELECTED);
    let flagged = kind == OPEN_EDGE && has(frame.options, OPEN_EDGES) && !has(state.fill, CAP);
    let wanted = PICKING || kind >= CURVE || flagged || highlighted || has(frame.options, ALL_EDGES);
    if has(state.fill, HIDDEN) || !wanted || (HIGHLIGHTS && !highlighted) || (kind == SEAM && !has(frame.options, SEAMS)) {
        return no_line();
    }

    let b = vertices[indices[index / 6u * 2u + 1u]];
    var pen = edge_pen(placement, state);
    var lengths = vec2f(0.0);
    var hit = EDGE_HIT;
    var font = 0u;
    if kind >= CURVE {
        let thinnest = select(1.25, 0.9, has(state.fill, FINE)) * frame.scale;
        let width = clamp(state.size * frame.weight_scale, thinnest, frame.widest);
        pen = Pen(vec4f(pen.colour.rgb, OPACITY), select(0.5 * width, frame.point_radius, kind == POINT), frame.chord, state.fill);
        lengths = bitcast<vec2f>(vec2u(a.extra, b.extra)) * placement_scale(placement) / frame.dash_unit;
        hit = select(CURVE_HIT, POINT_HIT, kind == POINT);
        font = select(extractBits(state.line, 24u, FONT_BITS), 0u, kind == POINT);
    }
    if highlighted {
        pen.colour = vec4f(select(pen.colour.rgb, frame.hover_colour.rgb, hovered && !has(state.fill, SELECTED)), OPACITY);
        pen.radius += 0.4 * frame.scale;
    } else if flagged {
        pen.colour = vec4f(0.95, 0.1, 0.3, OPACITY);
        pen.radius = 1.3 * frame.scale;
    }
    var out = quad_corner(index % 6u, position_of(placement, a), position_of(placement, b), lengths, pen);
    out.ids = vec4u(pick_ids(placement, state, hit), font);
    return out;
}

// The contour on which the interpolated normal is square to the line of sight crosses a triangle in at most
// one segment (Hertzmann and Zorin, 2000). Unlike a chain of mesh edges it is smooth and needs no adjacency.
@vertex
fn silhouette_vertex(placement: Placement, @builtin(vertex_index) index: u32) -> Line {
    let first = index / 6u * 3u;
    let a = vertices[indices[first]];
    let b = vertices[indices[first + 1u]];
    let c = vertices[indices[first + 2u]];
    var p = mat3x3f(position_of(placement, a), position_of(placement, b), position_of(placement, c));
    // The offset settles normals that are exactly square, as on a cylinder's seam in a front view.
    var facing = vec3f(
        dot(view_normal(placement, a.normal), towards_eye(p[0])),
        dot(view_normal(placement, b.normal), towards_eye(p[1])),
        dot(view_normal(placement, c.normal), towards_eye(p[2])),
    ) - 0.002;
    let front = facing > vec3f(0.0);
    let state = states[placement.ids.x + a.slot];
    if all(front) || !any(front) || has(state.fill, HIDDEN) {
        return no_line();
    }
    // Puts first the corner that is alone on its side.
    if front.x == front.z {
        p = mat3x3f(p[1], p[2], p[0]);
        facing = facing.yzx;
    } else if front.x == front.y {
        p = mat3x3f(p[2], p[0], p[1]);
        facing = facing.zxy;
    }
    let start = mix(p[0], p[1], facing.x / (facing.x - facing.y));
    let end = mix(p[0], p[2], facing.x / (facing.x - facing.z));
    var pen = edge_pen(placement, state);
    // The contour may lie on a facet that faces away, about one facet's width behind the outline.
    let longest = max(distance(p[0], p[1]), max(distance(p[1], p[2]), distance(p[2], p[0])));
    pen.pull = length(cross(p[1] - p[0], p[2] - p[0])) / max(longest, 1e-12);
    var out = quad_corner(index % 6u, start, end, vec2f(0.0), pen);
    out.ids = vec4u(pick_ids(placement, state, FACE_HIT), 0u);
    return out;
}

fn distance_to_segment(line: Line) -> f32 {
    let run = line.ends.zw - line.ends.xy;
    let offset = line.position.xy - line.ends.xy;
    return length(offset - run * saturate(dot(offset, run) / max(dot(run, run), 1e-12)));
}

// How far `along` is from the nearest dash of a font, in dash units.
fn distance_to_dash(font: u32, along: f32) -> f32 {
    let head = frame.dashes[font * 2u];
    let tail = frame.dashes[font * 2u + 1u];
    let place = fract(along / tail.z) * tail.z;
    let starts = vec4f(0.0, head.x + head.y, head.x + head.y + head.z + head.w, tail.z);
    let gaps = max(starts - place, place - starts - vec4f(head.x, head.z, tail.x, 0.0));
    return max(min(min(gaps.x, gaps.y), min(gaps.z, gaps.w)), 0.0);
}

@fragment
fn line_fragment(line: Line) -> @location(0) vec4f {
    var coverage = saturate(line.sizes.x + 0.5 - distance_to_segment(line));
    if line.ids.w != 0u {
        coverage *= saturate(1.0 - distance_to_dash(line.ids.w, line.along.x) * line.sizes.y);
    }
    return vec4f(line.colour.rgb, 1.0) * line.colour.a * coverage;
}

@fragment
fn line_id_fragment(line: Line) -> @location(0) vec4u {
    if distance_to_segment(line) > line.sizes.x + 0.25 {
        discard;
    }
    return vec4u(line.ids.xyz, bitcast<u32>(line.along.y));
}
