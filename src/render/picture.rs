//! A finished picture in memory.

use std::io;

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Picture {
    pub(crate) size: [u32; 2],
    /// Rows from the top, in sRGB with straight alpha.
    pub(crate) pixels: Vec<[u8; 4]>,
}

impl Picture {
    /// How much wider than on screen lines should be in a picture of this size.
    pub(crate) fn line_scale([width, height]: [u32; 2]) -> f32 {
        (width.min(height) as f32 / 1200.0).max(1.0)
    }

    pub(crate) fn write_png(&self, writer: impl io::Write) -> io::Result<()> {
        let mut encoder = png::Encoder::new(writer, self.size[0], self.size[1]);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        Ok(writer.finish()?)
    }
}
