//! DDS files, with the wrong pitches and mip flags that old tools wrote.

use dds::header::{Caps, Caps2, DdsFlags, Header, ParseOptions, PixelFormatFlags, RawHeader, RawPixelFormat};

use super::super::d3d::Dword;
use super::format::{Fields, Meaning, swap_red_and_blue};
use super::{Extent, Format, Texture};
use crate::shader::Shape;

pub(super) const MAGIC: &[u8] = b"DDS ";
const CUT_SHORT: &str = "the file is cut short: save it again";
const PALETTE_BYTES: usize = 256 * 4;

/// How a file stores its texels.
#[derive(Clone, Copy)]
enum Storage<'a> {
    Native(Format),
    /// Fields of a format that the chip lacks, such as R8G8B8.
    Foreign(Fields),
    /// Indices into 256 entries of R, G, B and A.
    Paletted(&'a [[u8; 4]]),
}

/// Reads a file that starts with [`MAGIC`].
pub(super) fn read(file: &[u8]) -> Result<Texture, String> {
    let mut data = &file[MAGIC.len()..];
    let header = read_header(&mut data)?;
    let storage = storage(&header.pixel_format, &mut data)?;
    let format = storage.format();
    let extent = extent(&header)?.check(format)?;

    // The pitch field is often wrong, so only the file's length can show that rows are padded.
    let fits = |alignment| {
        let rows = Rows { storage, alignment };
        rows.levels_that_fill(extent, data.len()).map(|levels| (rows, levels))
    };
    let pitch = header.pitch_or_linear_size as usize;
    let padded = Rows { storage, alignment: 4 };
    let claims_padding = pitch == padded.pitch(extent.size[0]) && pitch != padded.row_bytes(extent.size[0]);
    let exact = if claims_padding { fits(4).or_else(|| fits(1)) } else { fits(1) };
    let declared = declared_levels(&header).min(extent.with_mips().levels);
    let (rows, levels) = exact.unwrap_or((Rows { storage, alignment: 1 }, declared));

    let extent = Extent { levels, ..extent };
    let images = extent.images().map(|(_, level)| rows.take_image(extent.level_size(level), &mut data));
    Ok(Texture { format, extent, images: images.collect::<Option<_>>().ok_or(CUT_SHORT)? })
}

/// Reads the header, and restates a Direct3D 10 one in the old terms.
fn read_header(data: &mut &[u8]) -> Result<RawHeader, String> {
    let raw = RawHeader::read(data).map_err(|_| CUT_SHORT)?;
    let Some(extension) = &raw.dx10 else { return Ok(raw) };
    let old = Header::from_raw(&raw, &ParseOptions::new_permissive(None)).ok().and_then(|new| new.to_dx9());
    old.map(|old| Header::from(old).to_raw()).ok_or_else(|| {
        format!("Direct3D 8 has no such texture (DXGI format {}): save it as A8R8G8B8", extension.dxgi_format)
    })
}

fn extent(header: &RawHeader) -> Result<Extent, String> {
    let flat = Extent::flat(header.width, header.height);
    if header.caps2.intersects(Caps2::CUBE_MAP | Caps2::CUBE_MAP_ALL_FACES) {
        let faces = header.caps2 & Caps2::CUBE_MAP_ALL_FACES;
        if !faces.is_empty() && faces != Caps2::CUBE_MAP_ALL_FACES {
            return Err("the cube map lacks a face: Direct3D 8 needs all six".to_owned());
        }
        Ok(Extent { shape: Shape::Cube, ..flat })
    } else if header.caps2.contains(Caps2::VOLUME)
        || (header.flags.contains(DdsFlags::DEPTH) && header.depth > 1)
    {
        Ok(Extent { shape: Shape::Volume, size: [header.width, header.height, header.depth.max(1)], ..flat })
    } else {
        Ok(flat)
    }
}

fn declared_levels(header: &RawHeader) -> usize {
    let flagged = header.flags.contains(DdsFlags::MIPMAP_COUNT) || header.caps.contains(Caps::MIPMAP);
    if flagged { header.mipmap_count.max(1) as usize } else { 1 }
}

fn storage<'a>(pixel: &RawPixelFormat, data: &mut &'a [u8]) -> Result<Storage<'a>, String> {
    if pixel.flags.contains(PixelFormatFlags::FOURCC) || (pixel.rgb_bit_count == 0 && pixel.four_cc.0 != 0) {
        let found = Format::all().find(|format| format.dword() == pixel.four_cc.0);
        return found.map(Storage::Native).ok_or_else(|| {
            format!("{:?} is not supported: save it as A8R8G8B8, DXT1-5 or a bump format", pixel.four_cc)
        });
    }
    if pixel.flags.contains(PixelFormatFlags::PAL8) && pixel.rgb_bit_count == 8 {
        return Ok(Storage::Paletted(data.split_off(..PALETTE_BYTES).ok_or(CUT_SHORT)?.as_chunks().0));
    }
    let fields = fields(pixel).ok_or_else(|| {
        format!("the header's masks describe no {}-bit format: save the file again", pixel.rgb_bit_count)
    })?;
    let native = Format::all().find(|format| format.fields() == Some(fields));
    Ok(native.map_or(Storage::Foreign(fields), Storage::Native))
}

fn fields(pixel: &RawPixelFormat) -> Option<Fields> {
    use PixelFormatFlags as Flags;
    let bits = Some(pixel.rgb_bit_count).filter(|bits| matches!(bits, 8 | 16 | 24 | 32))?;
    let mut masks = [pixel.r_bit_mask, pixel.g_bit_mask, pixel.b_bit_mask, pixel.a_bit_mask];
    let grey = masks[0] != 0 && (masks[1..3] == [0; 2] || masks[1..3] == [masks[0]; 2]);
    let meaning = if pixel.flags.contains(Flags::BUMP_LUMINANCE) {
        Meaning::BumpLuminance
    } else if pixel.flags.contains(Flags::BUMP_DUDV) {
        if masks[2] != 0 && masks[3] == 0 && pixel.flags.contains(Flags::LUMINANCE) {
            Meaning::BumpLuminance
        } else {
            Meaning::Signed
        }
    } else if grey {
        masks[1..3].fill(0);
        Meaning::Luminance
    } else {
        Meaning::Colour
    };
    if !pixel.flags.intersects(Flags::ALPHAPIXELS | Flags::ALPHA | Flags::BUMP_DUDV) {
        masks[3] = 0;
    }
    let is_run = |mask: u32| mask == 0 || (u64::from(mask >> mask.trailing_zeros()) + 1).is_power_of_two();
    let sound = masks != [0; 4] && masks.iter().all(|&mask| is_run(mask) && u64::from(mask) >> bits == 0);
    (sound && !pixel.flags.contains(Flags::YUV)).then_some(Fields {
        meaning,
        bytes: bits as usize / 8,
        masks,
    })
}

impl Storage<'_> {
    /// The format that the texels are held in once read.
    fn format(self) -> Format {
        match self {
            Self::Native(format) => format,
            Self::Foreign(Fields { meaning: Meaning::Signed, .. }) => Format::Q8W8V8U8,
            Self::Foreign(Fields { meaning: Meaning::BumpLuminance, .. }) => Format::X8L8V8U8,
            Self::Foreign(Fields { masks: [.., 0], .. }) => Format::X8R8G8B8,
            Self::Foreign(_) | Self::Paletted(_) => Format::A8R8G8B8,
        }
    }

    fn append_row(self, row: &[u8], image: &mut Vec<u8>) {
        match (self, self.format().fields()) {
            (Self::Foreign(from), Some(to)) => {
                row.chunks(from.bytes).for_each(|texel| to.encode(from.decode(texel), image));
            }
            (Self::Paletted(palette), _) => {
                image.extend(row.iter().flat_map(|&index| swap_red_and_blue(palette[usize::from(index)])));
            }
            _ => image.extend(row),
        }
    }
}

/// Rows of texels or blocks, each starting at a multiple of `alignment` bytes.
#[derive(Clone, Copy)]
struct Rows<'a> {
    storage: Storage<'a>,
    alignment: usize,
}

impl Rows<'_> {
    fn row_bytes(self, width: u32) -> usize {
        match self.storage {
            Storage::Native(format) => format.image_bytes([width, 1, 1]),
            Storage::Foreign(fields) => fields.bytes * width as usize,
            Storage::Paletted(_) => width as usize,
        }
    }

    fn pitch(self, width: u32) -> usize {
        self.row_bytes(width).next_multiple_of(self.alignment)
    }

    fn image_bytes(self, [width, height, depth]: [u32; 3]) -> usize {
        self.pitch(width) * height.div_ceil(self.storage.format().block().1) as usize * depth as usize
    }

    /// The number of levels that take exactly `length` bytes.
    fn levels_that_fill(self, extent: Extent, length: usize) -> Option<usize> {
        (1..=extent.with_mips().levels).find(|&levels| {
            let chain: usize = (0..levels).map(|level| self.image_bytes(extent.level_size(level))).sum();
            chain * extent.faces() == length
        })
    }

    fn take_image(self, size: [u32; 3], data: &mut &[u8]) -> Option<Vec<u8>> {
        let mut image = Vec::new();
        for row in data.split_off(..self.image_bytes(size))?.chunks(self.pitch(size[0])) {
            self.storage.append_row(&row[..self.row_bytes(size[0])], &mut image);
        }
        Some(image)
    }
}
