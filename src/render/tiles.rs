//! Pictures of any size, drawn tile by tile.

use super::{Colouring, Error, Frame, Picture, Renderer, legend};

/// A gigabyte of pixels.
const MAX_PIXELS: u64 = 1 << 28;
/// The least texture size that every device has.
const TILE: u32 = 2048;

impl Renderer {
    /// Draws `frame`, with a legend if the scene has results.
    pub(crate) fn picture(&mut self, frame: &Frame) -> Result<Picture, Error> {
        let mut picture = self.picture_in_tiles(frame, TILE)?;
        if let Some(legend) = self.contents.legend.as_ref().filter(|_| self.look.colouring == Colouring::File)
        {
            legend::draw(&mut picture, legend, self.look.dark);
        }
        Ok(picture)
    }

    pub(super) fn picture_in_tiles(&mut self, frame: &Frame, tile: u32) -> Result<Picture, Error> {
        let [width, height] = frame.size;
        if !(1..=MAX_PIXELS).contains(&(u64::from(width) * u64::from(height))) {
            return Err(Error::PictureSize { width, height, limit: MAX_PIXELS });
        }
        let mut pixels = vec![[0; 4]; width as usize * height as usize];
        let target = self.target(frame.size.map(|side| side.div_ceil(side.div_ceil(tile))));
        for top in (0..height).step_by(target.size[1] as usize) {
            for left in (0..width).step_by(target.size[0] as usize) {
                let commands = self.record_tile(frame, &target, [left, top]);
                self.gpu.queue.submit([commands]);
                let size = [target.size[0].min(width - left), target.size[1].min(height - top)];
                let bytes = self.gpu.read(&target.colour, [0, 0], size)?;
                for (y, row) in (top as usize..).zip(bytes.as_chunks::<4>().0.chunks(size[0] as usize)) {
                    pixels[y * width as usize + left as usize..][..row.len()].copy_from_slice(row);
                }
            }
        }
        if frame.transparent {
            pixels.iter_mut().for_each(unpremultiply);
        }
        Ok(Picture { size: frame.size, pixels })
    }
}

fn unpremultiply([red, green, blue, alpha]: &mut [u8; 4]) {
    if !matches!(alpha, 0 | 255) {
        for channel in [red, green, blue] {
            *channel = (u32::from(*channel) * 255 / u32::from(*alpha)).min(255) as u8;
        }
    }
}
