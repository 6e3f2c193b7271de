//! The device, and what all renderers on it share.

use std::sync::{Arc, Mutex, PoisonError, mpsc};

use rustc_hash::FxHashMap;

use super::passes::{Bindings, Pass};

/// What to tell someone whose machine cannot draw.
pub(crate) const NO_GPU: &str = "no usable graphics driver was found: igescope needs Vulkan, Metal, DirectX 12 \
    or OpenGL 4.3. Update the graphics driver; on Debian or Ubuntu, `sudo apt install mesa-vulkan-drivers \
    libvulkan1` installs one that also works without a graphics card";

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Error {
    #[error("{NO_GPU}")]
    NoGpu,
    #[error("the scene has {count} {what}, and this graphics device holds at most {limit}")]
    TooLarge { what: &'static str, count: usize, limit: usize },
    #[error("a picture must have from 1 to {limit} pixels, and {width}x{height} does not")]
    PictureSize { width: u32, height: u32, limit: u64 },
    #[error("the graphics device failed: {0}")]
    Device(String),
}

/// A handle to a device; clones share its compiled pipelines.
#[derive(Clone)]
pub(crate) struct Gpu {
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
    pub(super) bindings: Arc<Bindings>,
    pub(super) is_software: bool,
    pipelines: Arc<Mutex<FxHashMap<(Pass, bool), wgpu::RenderPipeline>>>,
    failure: Arc<Mutex<Option<String>>>,
}

/// Asks for all that the adapter has, since the defaults allow OpenGL no storage buffers.
pub(crate) fn device_descriptor(adapter: &wgpu::Adapter) -> wgpu::DeviceDescriptor<'static> {
    wgpu::DeviceDescriptor {
        label: Some("igescope"),
        required_limits: adapter.limits(),
        ..Default::default()
    }
}

impl Gpu {
    /// Opens a device with no window.
    pub(crate) fn headless() -> Result<Self, Error> {
        // Trying OpenGL first would make drivers complain on machines with no display.
        let adapter = [wgpu::Backends::PRIMARY, wgpu::Backends::GL].into_iter().find_map(|backends| {
            let descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
            let instance =
                wgpu::Instance::new(wgpu::InstanceDescriptor { backends, ..descriptor }.with_env());
            pollster::block_on(instance.request_adapter(&wgpu::RequestAdapterOptions::default())).ok()
        });
        let adapter = adapter.ok_or(Error::NoGpu)?;
        let (device, queue) = pollster::block_on(adapter.request_device(&device_descriptor(&adapter)))
            .map_err(|error| Error::Device(error.to_string()))?;
        Self::new(&adapter, device, queue)
    }

    pub(crate) fn new(
        adapter: &wgpu::Adapter,
        device: wgpu::Device,
        queue: wgpu::Queue,
    ) -> Result<Self, Error> {
        let reads_buffers =
            adapter.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::VERTEX_STORAGE);
        if !reads_buffers || device.limits().max_storage_buffers_per_shader_stage < 3 {
            return Err(Error::NoGpu);
        }
        // By default wgpu panics, and running out of graphics memory must not lose the user's edits.
        let failure = Arc::new(Mutex::new(None));
        let report = Arc::clone(&failure);
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            report.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error.to_string());
        }));
        let gpu = Self {
            bindings: Arc::new(Bindings::new(&device)),
            is_software: adapter.get_info().device_type == wgpu::DeviceType::Cpu,
            device,
            queue,
            pipelines: Arc::default(),
            failure,
        };
        gpu.check().map(|()| gpu)
    }

    /// The first error that the device has reported since the last check.
    pub(super) fn check(&self) -> Result<(), Error> {
        let failure = self.failure.lock().unwrap_or_else(PoisonError::into_inner).take();
        failure.map_or(Ok(()), |message| Err(Error::Device(message)))
    }

    /// Pipelines are compiled when first used, since most pictures need few.
    pub(super) fn pipeline(&self, pass: Pass, clipped: bool) -> wgpu::RenderPipeline {
        let mut pipelines = self.pipelines.lock().unwrap_or_else(PoisonError::into_inner);
        pipelines
            .entry((pass, clipped))
            .or_insert_with(|| pass.compile(&self.device, &self.bindings, clipped))
            .clone()
    }

    pub(super) fn buffer(&self, label: &str, size: usize, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            // A binding may not be smaller than one element.
            size: size.max(64) as u64,
            usage: usage | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        })
    }

    pub(super) fn bind(&self, layout: &wgpu::BindGroupLayout, buffers: &[&wgpu::Buffer]) -> wgpu::BindGroup {
        let entries: Vec<_> = (0..)
            .zip(buffers)
            .map(|(binding, buffer)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() })
            .collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    }

    pub(super) fn texture(
        &self,
        [width, height]: [u32; 2],
        format: wgpu::TextureFormat,
        sample_count: u32,
        usage: wgpu::TextureUsages,
    ) -> wgpu::TextureView {
        let descriptor = wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: usage | wgpu::TextureUsages::RENDER_ATTACHMENT,
            view_formats: &[],
        };
        self.device.create_texture(&descriptor).create_view(&wgpu::TextureViewDescriptor::default())
    }

    /// Waits for a rectangle of a texture, and returns its rows end to end.
    pub(super) fn read(
        &self,
        view: &wgpu::TextureView,
        [x, y]: [u32; 2],
        [width, height]: [u32; 2],
    ) -> Result<Vec<u8>, Error> {
        let texture = view.texture();
        let row = width * texture.format().block_copy_size(None).unwrap_or(4);
        let padded = row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = self.buffer("readback", padded as usize * height as usize, wgpu::BufferUsages::MAP_READ);
        let mut encoder = self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
        encoder.copy_texture_to_buffer(
            wgpu::TexelCopyTextureInfo { origin: wgpu::Origin3d { x, y, z: 0 }, ..texture.as_image_copy() },
            wgpu::TexelCopyBufferInfo {
                buffer: &buffer,
                layout: wgpu::TexelCopyBufferLayout {
                    offset: 0,
                    bytes_per_row: Some(padded),
                    rows_per_image: None,
                },
            },
            wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        );
        self.queue.submit([encoder.finish()]);
        let (sender, mapped) = mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        self.wait()?;
        mapped.recv().map_err(failed)?.map_err(failed)?;
        let bytes = buffer.get_mapped_range(..).map_err(failed)?;
        Ok(bytes.chunks(padded as usize).map(|padded| &padded[..row as usize]).collect::<Vec<_>>().concat())
    }

    /// Waits until the device has done all that it was given.
    pub(super) fn wait(&self) -> Result<(), Error> {
        self.device.poll(wgpu::PollType::Wait { submission_index: None, timeout: None }).map_err(failed)?;
        self.check()
    }
}

fn failed(error: impl std::fmt::Display) -> Error {
    Error::Device(error.to_string())
}
