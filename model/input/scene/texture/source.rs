//! Where a stage's texture comes from: a file, six files, a pattern, or texels written in the scene.

use std::path::{Path, PathBuf};

use super::super::Fault;
use super::super::syntax::Node;
use super::format::swap_red_and_blue;
use super::{Extent, Format, Pattern, Texture, dds};
use crate::input::{decode_image, limits, locate, read_bytes};
use crate::shader::Shape;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Content {
    File(PathBuf),
    /// +X, -X, +Y, -Y, +Z and -Z.
    Faces(Vec<PathBuf>),
    Pattern(Pattern, Extent),
    /// One little-endian word a texel.
    Texels(Vec<u32>, Extent),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::input::scene) struct TextureSource {
    content: Content,
    /// `None` keeps the content's own format.
    format: Option<Format>,
    /// Whether to make the levels. `None` makes them if a mip filter asks and no DDS file has had its say.
    mips: Option<bool>,
}

impl TextureSource {
    const CONTENT_KEYS: &[&str] = &["file", "faces", "pattern", "texels"];
    const OTHER_KEYS: &[&str] = &["format", "size", "cube", "mips"];
    const DEFAULT_SIDE: u32 = 256;

    pub fn file(path: PathBuf) -> Self {
        Self { content: Content::File(path), format: None, mips: None }
    }

    pub fn pattern(pattern: Pattern, shape: Shape, format: Format) -> Self {
        let size = match shape {
            Shape::Flat => [Self::DEFAULT_SIDE, Self::DEFAULT_SIDE, 1],
            Shape::Cube => [64, 64, 1],
            Shape::Volume => [32; 3],
        };
        let content = Content::Pattern(pattern, Extent { shape, size, levels: 1 });
        Self { content, format: Some(format), mips: None }
    }

    /// Reads a `texture` key. Its paths start from `folder`.
    pub fn read(node: &Node, folder: &Path) -> Result<Self, Fault> {
        let path = |node: &Node| Ok(locate(folder, &node.read::<String>()?));
        if !node.is_table() {
            return path(node).map(Self::file);
        }
        let entries = node.entries()?;
        let keys = [Self::CONTENT_KEYS, Self::OTHER_KEYS].concat();
        if let Some(stray) = entries.iter().find(|entry| !keys.contains(&&*entry.key)) {
            return Err(stray.unknown_key("a texture", &keys));
        }
        let find = |key: &str| entries.iter().find(|entry| entry.is(key));
        let contents: Vec<_> = Self::CONTENT_KEYS.iter().filter_map(|key| find(key)).collect();
        let [content] = contents[..] else {
            return Err(node.expected("exactly one of `file`, `faces`, `pattern` and `texels`"));
        };
        let extent = read_extent(find("size"), find("cube"))?;
        let content = match (&*content.key, find("size").or(find("cube"))) {
            ("pattern", _) => Content::Pattern(content.read()?, extent),
            ("texels", _) => Content::Texels(content.list(1..=usize::MAX, "an array of texels")?, extent),
            (_, Some(stray)) => return Err(stray.key_fault("a file has its own size and shape: remove this")),
            ("file", _) => Content::File(path(content)?),
            _ => {
                let names = content.list::<String>(6..=6, "six files: +X, -X, +Y, -Y, +Z and -Z")?;
                Content::Faces(names.iter().map(|name| locate(folder, name)).collect())
            }
        };
        let (format, mips) = (find("format").map(Node::read), find("mips").map(Node::read));
        Ok(Self { content, format: format.transpose()?, mips: mips.transpose()? })
    }

    /// Makes the texture, for a stage that does or does not filter between levels.
    pub fn load(&self, mip_filtered: bool) -> Result<Texture, String> {
        let (mut texture, is_dds) = match &self.content {
            Content::File(path) => load_file(path)?,
            Content::Faces(paths) => (load_faces(paths)?, false),
            Content::Pattern(pattern, extent) => (pattern.draw(*extent)?, false),
            Content::Texels(words, extent) => {
                (from_words(words, self.format.unwrap_or(Format::A8R8G8B8), *extent)?, false)
            }
        };
        if self.mips.unwrap_or(mip_filtered && !is_dds) && texture.extent.levels == 1 {
            texture = texture.with_mips()?;
        }
        let format = self.format.unwrap_or(texture.format);
        texture.into_format(format)
    }
}

fn read_extent(size: Option<&Node>, cube: Option<&Node>) -> Result<Extent, Fault> {
    let default = vec![TextureSource::DEFAULT_SIDE; 2];
    let sides =
        size.map_or(Ok(default), |size| size.list(2..=3, "[width, height] or [width, height, depth]"))?;
    let flat = Extent::flat(sides[0], sides[1]);
    match (sides.get(2), cube.filter(|cube| !matches!(cube.read(), Ok(false)))) {
        (None, None) => Ok(flat),
        (None, Some(cube)) => cube.read::<bool>().map(|_| Extent { shape: Shape::Cube, ..flat }),
        (Some(&depth), None) => {
            Ok(Extent { shape: Shape::Volume, size: [sides[0], sides[1], depth], ..flat })
        }
        (Some(_), Some(cube)) => Err(cube.key_fault("a cube map has no depth: give `size` two numbers")),
    }
}

/// The texture, and whether the file is a DDS.
fn load_file(path: &Path) -> Result<(Texture, bool), String> {
    let in_file = |message: String| format!("{}: {message}", path.display());
    let bytes = read_bytes(path, limits::IMAGE_BYTES).map_err(|error| error.to_string())?;
    if bytes.starts_with(dds::MAGIC) {
        return Ok((dds::read(&bytes).map_err(in_file)?, true));
    }
    let picture = decode_image(&bytes).map_err(in_file)?;
    let format = if picture.has_alpha { Format::A8R8G8B8 } else { Format::X8R8G8B8 };
    let extent =
        Extent::flat(picture.image.width(), picture.image.height()).check(format).map_err(in_file)?;
    let texels = picture.image.pixels().iter().copied().flat_map(swap_red_and_blue).collect();
    Ok((Texture { format, extent, images: vec![texels] }, false))
}

fn load_faces(paths: &[PathBuf]) -> Result<Texture, String> {
    let (mut cube, _) = load_file(&paths[0])?;
    let face_extent = cube.extent;
    cube = cube.converted(cube.format.widened())?;
    cube.extent = Extent { shape: Shape::Cube, ..face_extent }.check(cube.format)?;
    for path in &paths[1..] {
        let (face, _) = load_file(path)?;
        if face.extent != face_extent || face_extent.shape != Shape::Flat {
            return Err(format!("{}: the six faces must be flat and of one size", path.display()));
        }
        cube.images.extend(face.into_format(cube.format)?.images);
    }
    Ok(cube)
}

fn from_words(words: &[u32], format: Format, extent: Extent) -> Result<Texture, String> {
    let bytes = format.fields().ok_or("`texels` cannot spell DXT blocks: use a DDS file")?.bytes;
    let wanted = extent.check(format)?.bytes(format) / bytes;
    if words.len() != wanted {
        return Err(format!("`texels` holds {} where a `size` of {extent} takes {wanted}", words.len()));
    }
    if let Some(word) = words.iter().find(|&&word| u64::from(word) >> (8 * bytes) != 0) {
        return Err(format!("the texel {word:#x} has more bits than {}", format.name()));
    }
    let face =
        |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes().into_iter().take(bytes)).collect();
    Ok(Texture { format, extent, images: words.chunks(wanted / extent.faces()).map(face).collect() })
}
