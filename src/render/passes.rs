//! Every way in which primitives are drawn, and the conventions that the pipelines share.

use super::pack::{Placement, Vertex};

/// Holds gamma-encoded values, which is what egui and PNG both expect.
pub(super) const COLOUR_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
/// Reversed: 1 is near and 0 is far, which spreads a float's precision evenly in perspective.
pub(super) const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;
pub(super) const ID_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba32Uint;
/// The only count above one that every device has.
pub(super) const SAMPLES: u32 = 4;

const SHADER: &str = concat!(
    include_str!("../../shaders/common.wgsl"),
    include_str!("../../shaders/faces.wgsl"),
    include_str!("../../shaders/lines.wgsl"),
);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Pass {
    Backdrop,
    Opaque,
    /// The faces that `Opaque` leaves out, since they are transparent.
    Translucent,
    Glass,
    /// Faces in the background's colour, for hidden-line pictures.
    Veil,
    Isolines,
    Ink,
    Lines,
    Silhouettes,
    /// Selected and hovered lines again, since a neighbour's edge may have covered them.
    Highlights,
    /// The same faintly, where they are hidden.
    HiddenHighlights,
    /// Selected faces again, to cover the faint lines that they hide themselves: a part must not look see-through.
    SelectedFaces,
    FaceIds,
    InkIds,
    LineIds,
    /// Hidden lines too.
    AllLineIds,
}

pub(super) struct Bindings {
    pub(super) frame: wgpu::BindGroupLayout,
    pub(super) states: wgpu::BindGroupLayout,
    pub(super) page: wgpu::BindGroupLayout,
    shader: wgpu::ShaderModule,
}

impl Bindings {
    pub(super) fn new(device: &wgpu::Device) -> Self {
        let layout = |count, ty, visibility| {
            let ty = wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
            let entries: Vec<_> = (0..count)
                .map(|binding| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None })
                .collect();
            device
                .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
        };
        let storage = wgpu::BufferBindingType::Storage { read_only: true };
        Self {
            frame: layout(1, wgpu::BufferBindingType::Uniform, wgpu::ShaderStages::VERTEX_FRAGMENT),
            states: layout(1, storage, wgpu::ShaderStages::VERTEX),
            page: layout(2, storage, wgpu::ShaderStages::VERTEX),
            shader: device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some("igescope"),
                source: wgpu::ShaderSource::Wgsl(SHADER.into()),
            }),
        }
    }
}

impl Pass {
    fn entry_points(self) -> (&'static str, &'static str) {
        match self {
            Self::Backdrop => ("backdrop_vertex", "backdrop_fragment"),
            Self::Opaque | Self::SelectedFaces => ("face_vertex", "opaque_fragment"),
            Self::Translucent => ("face_vertex", "translucent_fragment"),
            Self::Glass => ("face_vertex", "glass_fragment"),
            Self::Veil => ("face_vertex", "veil_fragment"),
            Self::Isolines => ("face_vertex", "isoline_fragment"),
            Self::Ink => ("face_vertex", "ink_fragment"),
            Self::Lines | Self::Highlights | Self::HiddenHighlights => ("segment_vertex", "line_fragment"),
            Self::Silhouettes => ("silhouette_vertex", "line_fragment"),
            Self::FaceIds | Self::InkIds => ("face_vertex", "face_id_fragment"),
            Self::LineIds | Self::AllLineIds => ("segment_vertex", "line_id_fragment"),
        }
    }

    pub(super) fn draws_faces(self) -> bool {
        self.entry_points().0 == "face_vertex"
    }

    pub(super) fn compile(
        self,
        device: &wgpu::Device,
        bindings: &Bindings,
        clipped: bool,
    ) -> wgpu::RenderPipeline {
        let groups = [Some(&bindings.frame), Some(&bindings.states), Some(&bindings.page)];
        let buffers = [
            Some(wgpu::VertexBufferLayout {
                array_stride: size_of::<Placement>() as u64,
                step_mode: wgpu::VertexStepMode::Instance,
                attributes: &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Uint32x3],
            }),
            Some(wgpu::VertexBufferLayout {
                array_stride: size_of::<Vertex>() as u64,
                step_mode: wgpu::VertexStepMode::Vertex,
                attributes: &wgpu::vertex_attr_array![4 => Float32x3, 5 => Uint32, 6 => Uint32, 7 => Uint32],
            }),
        ];
        let (group_count, buffer_count) = match self {
            Self::Backdrop => (1, 0),
            _ if self.draws_faces() => (2, 2),
            _ => (3, 1),
        };
        let constants = [
            ("CLIPPED", f64::from(clipped)),
            ("OPAQUE", f64::from(self == Self::Opaque)),
            ("TRANSLUCENT", f64::from(self == Self::Translucent)),
            ("INK", f64::from(matches!(self, Self::Ink | Self::InkIds))),
            ("HIGHLIGHTS", f64::from(matches!(self, Self::Highlights | Self::HiddenHighlights))),
            ("SELECTION", f64::from(self == Self::SelectedFaces)),
            ("PICKING", f64::from(matches!(self, Self::LineIds | Self::AllLineIds))),
            ("OPACITY", if self == Self::HiddenHighlights { 0.3 } else { 1.0 }),
        ];
        let options = wgpu::PipelineCompilationOptions { constants: &constants, ..Default::default() };
        let writes_ids = matches!(self, Self::FaceIds | Self::InkIds | Self::LineIds | Self::AllLineIds);
        let hides = matches!(self, Self::Opaque | Self::SelectedFaces | Self::Veil | Self::FaceIds);
        let blends = !(writes_ids || hides || self == Self::Backdrop);
        let (vertex, fragment) = self.entry_points();
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(fragment),
            layout: Some(&device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label: None,
                bind_group_layouts: &groups[..group_count],
                immediate_size: 0,
            })),
            vertex: wgpu::VertexState {
                module: &bindings.shader,
                entry_point: Some(vertex),
                compilation_options: options.clone(),
                buffers: &buffers[..buffer_count],
            },
            primitive: wgpu::PrimitiveState::default(),
            depth_stencil: Some(wgpu::DepthStencilState {
                format: DEPTH_FORMAT,
                depth_write_enabled: Some(hides),
                depth_compare: Some(match self {
                    Self::HiddenHighlights => wgpu::CompareFunction::Less,
                    Self::AllLineIds => wgpu::CompareFunction::Always,
                    _ => wgpu::CompareFunction::GreaterEqual,
                }),
                stencil: wgpu::StencilState::default(),
                // Steep faces step back by a pixel's worth, or they would cover half of their own edges.
                bias: wgpu::DepthBiasState {
                    slope_scale: if hides { -1.0 } else { 0.0 },
                    ..Default::default()
                },
            }),
            multisample: wgpu::MultisampleState {
                count: if writes_ids { 1 } else { SAMPLES },
                ..Default::default()
            },
            fragment: Some(wgpu::FragmentState {
                module: &bindings.shader,
                entry_point: Some(fragment),
                compilation_options: options,
                targets: &[Some(wgpu::ColorTargetState {
                    format: if writes_ids { ID_FORMAT } else { COLOUR_FORMAT },
                    blend: blends.then_some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
                    write_mask: wgpu::ColorWrites::ALL,
                })],
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}
