// What every pass shares. The structs mirror `render/frame.rs`, `render/states.rs` and `render/pack.rs`.
//
// View space has its origin at the camera's target, z towards the eye, and the picture's height as its unit.

struct Frame {
    view_from_anchor: mat4x4f,
    // Scale and offset from view x and y to the clip space of the tile being drawn.
    tile_scale: vec2f,
    tile_offset: vec2f,
    tile_size: vec2f,
    tile_corner: vec2f,
    depth_scale: f32,
    depth_offset: f32,
    // One over the eye's distance; 0 for an orthographic camera.
    convergence: f32,
    // The least shift towards the eye that the depth buffer is sure to notice.
    least_pull: f32,
    // How far a curve on a surface may lie beneath that surface's mesh.
    chord: f32,
    // The size of a pixel at the target.
    pixel: f32,
    // Pixels for each point of the user interface.
    scale: f32,
    dash_unit: f32,
    // Pixels for each millimetre of line weight, and the widest line.
    weight_scale: f32,
    widest: f32,
    point_radius: f32,
    options: u32,
    result_min: f32,
    result_span: f32,
    clip_count: u32,
    // Pixels for each world unit at the target.
    zoom: f32,
    // Layer, instance, first and last item.
    hover: vec4u,
    hover_colour: vec4f,
    backdrop_top: vec4f,
    backdrop_bottom: vec4f,
    paper_colour: vec4f,
    // Left, top, right and bottom in pixels.
    paper: vec4f,
    clips: array<vec4f, 9>,
    ramp: array<vec4f, 7>,
    // Two rows for each line font: up to six lengths, then the period.
    dashes: array<vec4f, 10>,
}

const TINT_BACKS = 1u;
const ZEBRA = 2u;
const OPEN_EDGES = 4u;
const ALL_EDGES = 8u;
const SEAMS = 16u;
const FADE_EDGES = 32u;

struct State {
    // Flags in the top byte.
    fill: u32,
    // In the top byte, the line font and above it the transparency, in steps of 4%.
    line: u32,
    // A curve's weight in millimetres, or a mesh's breadth in its part's units.
    size: f32,
    item: u32,
}

const HIDDEN = 1u << 24u;
const SELECTED = 2u << 24u;
const RESULTS = 4u << 24u;
const CAP = 8u << 24u;
const GRID = 16u << 24u;
const FINE = 32u << 24u;
const FONT_BITS = 3u;

struct Placement {
    @location(0) row_x: vec4f,
    @location(1) row_y: vec4f,
    @location(2) row_z: vec4f,
    // First state, instance, layer.
    @location(3) ids: vec3u,
}

@group(0) @binding(0) var<uniform> frame: Frame;
@group(1) @binding(0) var<storage, read> states: array<State>;

const NOWHERE = vec4f(2.0, 2.0, 2.0, 1.0);

fn has(bits: u32, flag: u32) -> bool {
    return (bits & flag) != 0u;
}

fn view_position(placement: Placement, position: vec3f) -> vec3f {
    let p = vec4f(position, 1.0);
    let anchored = vec4f(dot(placement.row_x, p), dot(placement.row_y, p), dot(placement.row_z, p), 1.0);
    return (frame.view_from_anchor * anchored).xyz;
}

// Through the cofactor matrix, so the result stays on the counterclockwise side under any scale or mirror.
fn view_normal(placement: Placement, packed: u32) -> vec3f {
    let folded = unpack2x16snorm(packed);
    let z = 1.0 - abs(folded.x) - abs(folded.y);
    let n = vec3f(folded + select(vec2f(1.0), vec2f(-1.0), folded >= vec2f(0.0)) * max(-z, 0.0), z);
    let x = placement.row_x.xyz;
    let y = placement.row_y.xyz;
    let w = placement.row_z.xyz;
    let anchored = normalize(vec3f(dot(cross(y, w), n), dot(cross(w, x), n), dot(cross(x, y), n)));
    return normalize((frame.view_from_anchor * vec4f(anchored, 0.0)).xyz);
}

fn placement_scale(placement: Placement) -> f32 {
    let squares = placement.row_x.xyz * placement.row_x.xyz + placement.row_y.xyz * placement.row_y.xyz
        + placement.row_z.xyz * placement.row_z.xyz;
    return sqrt(max(squares.x, max(squares.y, squares.z)));
}

fn perspective_divisor(view: vec3f) -> f32 {
    return 1.0 - view.z * frame.convergence;
}

fn clip_position(view: vec3f) -> vec4f {
    let w = perspective_divisor(view);
    return vec4f(view.xy * frame.tile_scale + frame.tile_offset * w, view.z * frame.depth_scale + frame.depth_offset, w);
}

// Not of unit length: it is linear in `view`, and its z is the perspective divisor.
fn towards_eye(view: vec3f) -> vec3f {
    return vec3f(0.0, 0.0, 1.0) - view * frame.convergence;
}

// Moves a point along its line of sight, so that it wins against the surface it lies on.
fn pulled(view: vec3f, pixels: f32, distance: f32) -> vec3f {
    let step = pixels * frame.pixel + frame.least_pull + distance / max(perspective_divisor(view), 1e-3);
    return view + towards_eye(view) * min(step, 0.5 / max(frame.convergence, 1e-9));
}

// Positive where a clipping plane removes the point. Caps lie in their own plane and need the slack.
fn beyond(plane: u32, view: vec3f, flags: u32) -> f32 {
    return dot(frame.clips[plane], vec4f(view, 1.0)) - select(0.02, 0.5, has(flags, CAP)) * frame.pixel;
}

fn is_hovered(placement: Placement, state: State) -> bool {
    return all(placement.ids.zy == frame.hover.xy) && state.item >= frame.hover.z && state.item <= frame.hover.w;
}

// What the id buffer holds: layer and kind of primitive, instance, item. The caller adds the depth.
fn pick_ids(placement: Placement, state: State, kind: u32) -> vec3u {
    return vec3u(placement.ids.z << 3u | kind, placement.ids.y, state.item);
}

fn backdrop(tile_pixel: vec2f) -> vec4f {
    let pixel = tile_pixel + frame.tile_corner;
    let outside = max(frame.paper.xy - pixel, pixel - frame.paper.zw);
    if max(outside.x, outside.y) < 0.0 {
        return frame.paper_colour;
    }
    let shadow = 1.0 - smoothstep(0.0, 9.0 * frame.scale, length(max(outside, vec2f(0.0))));
    let colour = mix(frame.backdrop_top, frame.backdrop_bottom, pixel.y * frame.pixel);
    return vec4f(colour.rgb * (1.0 - 0.22 * shadow * shadow), colour.a);
}

@vertex
fn backdrop_vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index & 2u) * 2.0 - 1.0, 0.0, 1.0);
}

@fragment
fn backdrop_fragment(@builtin(position) position: vec4f) -> @location(0) vec4f {
    return backdrop(position.xy);
}
