// Triangles: lit faces, their stand-ins in the line modes, and flat ink. Colours leave gamma-encoded and
// premultiplied.

// Discarding costs early depth tests, so pipelines without clipping planes leave it out.
override CLIPPED: bool = false;
override INK: bool = false;
// Draws only what is selected.
override SELECTION: bool = false;
// Draw only the faces that have no transparency, or only those that have some.
override OPAQUE: bool = false;
override TRANSLUCENT: bool = false;

struct FaceVertex {
    @location(4) position: vec3f,
    @location(5) slot: u32,
    @location(6) normal: u32,
    @location(7) extra: u32,
}

struct Face {
    @builtin(position) position: vec4f,
    @location(0) view: vec3f,
    @location(1) normal: vec3f,
    // The place on the grid of isolines, or in x the analysis result.
    @location(2) field: vec2f,
    // Alpha is how strongly the face is highlighted.
    @location(3) @interpolate(flat) colour: vec4f,
    // Alpha is the transparency of the face.
    @location(4) @interpolate(flat) line: vec4f,
    // The pick ids, then flags.
    @location(5) @interpolate(flat) ids: vec4u,
}

const MIRRORED = 1u;
const FACE_HIT = 1u;
// Mirrors `palette.rs`.
const PAST_THRESHOLD = vec3f(1.0, 0.2, 0.9);
const ISOLINE_SPANS = 4.0;

@vertex
fn face_vertex(placement: Placement, vertex: FaceVertex) -> Face {
    let state = states[placement.ids.x + vertex.slot];
    var out: Face;
    out.view = view_position(placement, vertex.position);
    out.position = clip_position(out.view);
    if INK {
        out.position = clip_position(pulled(out.view, 0.75, 0.0));
    }
    let transparency = 0.04 * f32(state.line >> (24u + FONT_BITS));
    let is_for_other_pass = select(TRANSLUCENT, OPAQUE, transparency > 0.0);
    if has(state.fill, HIDDEN) || is_for_other_pass || (SELECTION && !has(state.fill, SELECTED)) {
        out.position = NOWHERE;
    }
    out.normal = view_normal(placement, vertex.normal);
    out.field = unpack2x16unorm(vertex.extra) * ISOLINE_SPANS;
    if has(state.fill, RESULTS) {
        out.field = vec2f((bitcast<f32>(vertex.extra) - frame.result_min) / frame.result_span, 0.0);
    }
    out.colour = vec4f(unpack4x8unorm(state.fill).rgb, select(0.0, 0.5, has(state.fill, SELECTED)));
    out.line = vec4f(unpack4x8unorm(state.line).rgb, transparency);
    if is_hovered(placement, state) && !has(state.fill, SELECTED) {
        // Paler than the hovered lines, whose own blue would turn a red face grey.
        out.colour = vec4f(mix(out.colour.rgb, 0.6 + 0.4 * frame.hover_colour.rgb, 0.35), 0.3);
        out.line = vec4f(frame.hover_colour.rgb, transparency);
    }
    let mirrored = dot(cross(placement.row_x.xyz, placement.row_y.xyz), placement.row_z.xyz) < 0.0;
    out.ids = vec4u(pick_ids(placement, state, FACE_HIT), (state.fill & 0xff000000u) | u32(mirrored));
    return out;
}

fn is_cut_away(face: Face) -> bool {
    if CLIPPED {
        for (var plane = 0u; plane < frame.clip_count; plane++) {
            if beyond(plane, face.view, face.ids.w) > 0.0 {
                return true;
            }
        }
    }
    return false;
}

fn result_colour(fraction: f32) -> vec3f {
    if frame.result_span < 0.0 && fraction > 1.001 {
        return PAST_THRESHOLD;
    }
    let place = saturate(fraction) * 6.0;
    let stop = min(u32(place), 5u);
    return mix(frame.ramp[stop].rgb, frame.ramp[stop + 1u].rgb, place - f32(stop));
}

// A studio that turns with the camera: sky and floor, a key light, a fill light and a light at the eye.
// A gamma of 2 stands in for sRGB's, since it needs no `pow`.
fn lit(colour: vec3f, normal: vec3f, eye: vec3f) -> vec3f {
    let key = vec3f(-0.3841, 0.6722, 0.6330);
    let fill = vec3f(0.8165, -0.1531, 0.5567);
    let facing = max(dot(normal, eye), 0.0);
    let diffuse = 0.2 + 0.05 * normal.y + 0.6 * max(dot(normal, key), 0.0) + 0.17 * max(dot(normal, fill), 0.0)
        + 0.25 * facing;
    let glint = max(dot(normal, normalize(key + eye)), 0.0);
    let broad = glint * glint * glint * glint;
    let tight = broad * broad * broad * broad;
    let gloss = 0.025 * broad + 0.16 * tight * tight * tight;
    // A dark material gives back too little to show its shape, so it has the sheen of satin paint.
    let darkness = saturate(1.0 - 2.0 * max(colour.r, max(colour.g, colour.b)));
    let bright = saturate(diffuse - 0.25);
    let sheen = 0.3 * darkness * bright * bright * bright;
    return sqrt(saturate(colour * colour * diffuse + gloss + sheen));
}

// The coverage of lines `width` pixels wide at every whole `place`, which changes by `rate` a pixel.
fn ruled(place: f32, rate: f32, width: f32) -> f32 {
    return saturate(0.5 * width + 0.5 - abs(place - round(place)) / max(rate, 1e-9));
}

fn hatched(face: Face) -> vec3f {
    let pixel = face.position.xy + frame.tile_corner;
    let slope = select(1.0, -1.0, has(face.ids.z, 1u));
    let rate = 1.0 / (7.0 * frame.scale);
    let line = ruled((pixel.x + slope * pixel.y) * 0.7071 * rate, rate, frame.scale);
    return mix(mix(face.colour.rgb, vec3f(1.0), 0.25), face.colour.rgb * 0.35, line);
}

fn shaded(face: Face, counterclockwise: bool) -> vec3f {
    let normal = normalize(face.normal) * select(-1.0, 1.0, counterclockwise);
    let eye = normalize(towards_eye(face.view));
    // Stripes are rings of light round the model, seen in a mirror finish.
    let stripe = asin(clamp(reflect(-eye, normal).y, -1.0, 1.0)) * 4.0;
    let stripe_rate = fwidth(stripe);
    var colour = face.colour.rgb;
    if has(face.ids.w, RESULTS) {
        colour = mix(result_colour(face.field.x), colour, face.colour.a);
    }
    if has(frame.options, TINT_BACKS) && counterclockwise == has(face.ids.w, MIRRORED) {
        colour = mix(vec3f(0.78, 0.24, 0.52), colour, face.colour.a);
    }
    if has(frame.options, ZEBRA) {
        let bright = saturate(0.5 + (abs(fract(stripe) - 0.5) - 0.25) / max(stripe_rate, 1e-6));
        colour = mix(vec3f(0.1), mix(vec3f(1.1), colour, face.colour.a), bright);
    }
    if has(face.ids.w, CAP) {
        return hatched(face);
    }
    return lit(colour, normal, eye);
}

@fragment
fn opaque_fragment(face: Face, @builtin(front_facing) counterclockwise: bool) -> @location(0) vec4f {
    let colour = shaded(face, counterclockwise);
    if is_cut_away(face) {
        discard;
    }
    return vec4f(colour, 1.0);
}

// Thin enough that the order of blending hardly shows, and denser where the surface turns away.
@fragment
fn glass_fragment(face: Face, @builtin(front_facing) counterclockwise: bool) -> @location(0) vec4f {
    let colour = shaded(face, counterclockwise);
    if is_cut_away(face) {
        discard;
    }
    let grazing = 1.0 - abs(dot(normalize(face.normal), normalize(towards_eye(face.view))));
    let alpha = select(0.2 + 0.25 * grazing * grazing + 0.6 * face.colour.a, 0.8, has(face.ids.w, CAP));
    return vec4f(colour, 1.0) * alpha;
}

// Faces are not sorted, which shows little where they have one colour.
@fragment
fn translucent_fragment(face: Face, @builtin(front_facing) counterclockwise: bool) -> @location(0) vec4f {
    let colour = shaded(face, counterclockwise);
    if is_cut_away(face) {
        discard;
    }
    // A solid is seen through two faces, which together have its transparency.
    return vec4f(colour, 1.0) * (1.0 - sqrt(face.line.a));
}

// Hides what is behind the face without showing the face.
@fragment
fn veil_fragment(face: Face) -> @location(0) vec4f {
    if is_cut_away(face) {
        discard;
    }
    if has(face.ids.w, CAP) {
        return vec4f(hatched(face), 1.0);
    }
    return mix(backdrop(face.position.xy), vec4f(face.colour.rgb, 1.0), face.colour.a);
}

@fragment
fn isoline_fragment(face: Face) -> @location(0) vec4f {
    let rate = vec2f(length(vec2f(dpdx(face.field.x), dpdy(face.field.x))), length(vec2f(dpdx(face.field.y), dpdy(face.field.y))));
    if is_cut_away(face) {
        discard;
    }
    if has(face.ids.w, CAP) {
        return vec4f(hatched(face), 1.0) * 0.8;
    }
    // The outermost lines would double the edges, and crowded ones would fill the face.
    let inner = abs(face.field - 0.5 * ISOLINE_SPANS) < vec2f(0.5 * ISOLINE_SPANS - 0.5);
    let lines = vec2f(ruled(face.field.x, rate.x, frame.scale), ruled(face.field.y, rate.y, frame.scale));
    let shown = select(vec2f(0.0), lines * saturate(1.5 - rate * 6.0), inner);
    let alpha = select(0.0, 0.4 * max(shown.x, shown.y), has(face.ids.w, GRID));
    return vec4f(face.line.rgb, 1.0) * max(alpha, 0.3 * face.colour.a);
}

@fragment
fn ink_fragment(face: Face) -> @location(0) vec4f {
    if is_cut_away(face) {
        discard;
    }
    return vec4f(face.line.rgb, 1.0);
}

@fragment
fn face_id_fragment(face: Face) -> @location(0) vec4u {
    if is_cut_away(face) {
        discard;
    }
    return vec4u(face.ids.xyz, bitcast<u32>(face.view.z));
}
