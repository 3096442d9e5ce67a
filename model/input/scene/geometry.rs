//! What a `[[draw]]` table draws: pre-transformed vertices, or a rectangle that stands for four.

use super::Fault;
use super::d3d::{Colour, PrimitiveType};
use super::syntax::Node;
use crate::state::{SAMPLERS, Vertex};

/// The most vertices in a draw: what Direct3D 8's cards can index.
const MAX_VERTICES: usize = 65_535;
/// The most times that one table may be drawn.
const MAX_REPEAT: u32 = 4096;

const COORDINATE_KEYS: [&str; SAMPLERS] = ["tex0", "tex1", "tex2", "tex3", "tex4", "tex5"];
const COORDINATE_FORMS: &str = "one to four numbers: [u, v, w, q]";

/// A `D3DFVF_XYZRHW` vertex. Whole x and y are pixel centres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ScreenVertex {
    /// x, y, z from 0 to 1, and 1/w.
    pub position: [f32; 4],
    pub diffuse: Colour,
    pub specular: Colour,
    pub tex: [[f32; 4]; SAMPLERS],
}

/// One `DrawPrimitiveUP`, perhaps repeated.
#[derive(Clone, Debug)]
pub(super) struct Geometry {
    pub primitive: PrimitiveType,
    pub vertices: Vec<ScreenVertex>,
    pub repeat: u32,
    /// What each repeat adds to z.
    z_step: f32,
}

impl Geometry {
    const RECTANGLE_KEYS: &[&str] = &["rect", "uv", "z", "rhw", "diffuse", "specular"];
    const SHARED_KEYS: &[&str] = &["primitive", "vertices", "repeat", "z_step"];

    pub fn keys() -> Vec<&'static str> {
        [Self::SHARED_KEYS, Self::RECTANGLE_KEYS, &COORDINATE_KEYS].concat()
    }

    /// A white quad over the whole target, on which every coordinate set runs from 0 to 1.
    pub fn covering([width, height]: [u32; 2]) -> Self {
        Self::rectangle([0.0, 0.0, width as f32, height as f32], [0.0, 0.0, 1.0, 1.0])
    }

    /// The edges lie between pixels, half a pixel from Direct3D's whole coordinates.
    fn rectangle(edges: [f32; 4], uv: [f32; 4]) -> Self {
        let corners = |[left, top, right, bottom]: [f32; 4]| {
            [[left, top], [right, top], [right, bottom], [left, bottom]].into_iter()
        };
        let vertices = corners(edges).zip(corners(uv)).map(|([x, y], [u, v])| ScreenVertex {
            position: [x - 0.5, y - 0.5, 0.0, 1.0],
            tex: [[u, v, 0.0, 1.0]; SAMPLERS],
            ..ScreenVertex::DEFAULT
        });
        Self { primitive: PrimitiveType::TriangleFan, vertices: vertices.collect(), repeat: 1, z_step: 0.0 }
    }

    /// Reads those entries of a `[[draw]]` table whose keys are among [`Self::keys`].
    pub fn read(entries: &[Node], target: [u32; 2]) -> Result<Self, Fault> {
        let find = |key: &str| entries.iter().find(|entry| entry.is(key));
        let mut geometry = match (find("vertices"), find("primitive")) {
            (Some(vertices), primitive) => {
                if let Some(stray) = entries.iter().find(|entry| !Self::SHARED_KEYS.contains(&&*entry.key)) {
                    let message = format!("`{}` describes a rectangle: remove it or `vertices`", stray.key);
                    return Err(stray.key_fault(message));
                }
                Self::read_vertices(vertices, primitive)?
            }
            (None, Some(primitive)) => return Err(primitive.key_fault("`primitive` needs `vertices`")),
            (None, None) => Self::read_rectangle(entries, target)?,
        };
        geometry.repeat = find("repeat").map_or(Ok(1), |count| count.whole_number(1..=MAX_REPEAT))?;
        geometry.z_step = find("z_step").map_or(Ok(0.0), Node::read)?;
        Ok(geometry)
    }

    fn read_rectangle(entries: &[Node], [width, height]: [u32; 2]) -> Result<Self, Fault> {
        let four = |key: &str, default: [f32; 4], what| {
            let entry = entries.iter().find(|entry| entry.is(key));
            entry.map_or(Ok(default), |entry| entry.numbers(4, default, what))
        };
        let edges = four("rect", [0.0, 0.0, width as f32, height as f32], "[left, top, right, bottom]")?;
        let mut geometry = Self::rectangle(edges, four("uv", [0.0, 0.0, 1.0, 1.0], "[u0, v0, u1, v1]")?);
        for entry in entries {
            // Either one value for the whole rectangle, or one for each corner.
            let is_scalar = matches!(&*entry.key, "z" | "rhw");
            let is_corner = |item: &Node| {
                let is_d3dcolor = item.as_integer().is_some_and(|number| number > 255);
                is_scalar || item.items().is_some() || (is_d3dcolor && !entry.key.starts_with("tex"))
            };
            let corners = entry.items().filter(|items| items.iter().any(is_corner));
            let corners = corners.unwrap_or_else(|| vec![entry.clone(); 4]);
            if corners.len() != 4 {
                return Err(entry.expected("one value, or four: clockwise from the top left corner"));
            }
            for (vertex, corner) in geometry.vertices.iter_mut().zip(&corners) {
                match &*entry.key {
                    "z" => vertex.position[2] = corner.read()?,
                    "rhw" => vertex.position[3] = corner.read()?,
                    _ => _ = vertex.set_attribute(corner)?,
                }
            }
        }
        Ok(geometry)
    }

    fn read_vertices(list: &Node, primitive: Option<&Node>) -> Result<Self, Fault> {
        let primitive = primitive.map_or(Ok(PrimitiveType::TriangleList), Node::read)?;
        let items = list.items().ok_or_else(|| list.expected("an array of tables"))?;
        let (first, each) = primitive.vertex_counts();
        if !(first..=MAX_VERTICES).contains(&items.len()) || !(items.len() - first).is_multiple_of(each) {
            return Err(list.key_fault(format!(
                "{} vertices: a {} takes {first}, then {each} for each further primitive, up to {MAX_VERTICES}",
                items.len(),
                format!("{primitive:?}").to_ascii_lowercase(),
            )));
        }
        let vertices = items.iter().map(ScreenVertex::read).collect::<Result<_, _>>()?;
        Ok(Self { primitive, vertices, repeat: 1, z_step: 0.0 })
    }

    /// The vertices of each repeat.
    pub fn layers(&self) -> impl Iterator<Item = Vec<ScreenVertex>> {
        (0..self.repeat).map(|layer| {
            let mut vertices = self.vertices.clone();
            vertices.iter_mut().for_each(|vertex| vertex.position[2] += layer as f32 * self.z_step);
            vertices
        })
    }

    pub fn primitive_count(&self) -> usize {
        let (first, each) = self.primitive.vertex_counts();
        (self.vertices.len() - first) / each + 1
    }
}

impl ScreenVertex {
    const DEFAULT: Self = Self {
        position: [0.0, 0.0, 0.0, 1.0],
        diffuse: Colour::WHITE,
        specular: Colour::ZERO,
        tex: [Vertex::UNSET; SAMPLERS],
    };

    fn read(table: &Node) -> Result<Self, Fault> {
        let mut vertex = Self::DEFAULT;
        let entries = table.entries()?;
        for entry in &entries {
            if entry.is("position") {
                vertex.position = entry.numbers(2, vertex.position, "[x, y], [x, y, z] or [x, y, z, rhw]")?;
            } else if !vertex.set_attribute(entry)? {
                let known = [&["position", "diffuse", "specular"][..], &COORDINATE_KEYS].concat();
                return Err(entry.unknown_key("a vertex", &known));
            }
        }
        if !entries.iter().any(|entry| entry.is("position")) {
            return Err(table.fault("a vertex needs `position = [x, y]`"));
        }
        Ok(vertex)
    }

    /// Sets the colour or coordinate set that `entry` names, and says whether it names one.
    fn set_attribute(&mut self, entry: &Node) -> Result<bool, Fault> {
        match (&*entry.key, COORDINATE_KEYS.iter().position(|&key| entry.is(key))) {
            ("diffuse", _) => self.diffuse = entry.read()?,
            ("specular", _) => self.specular = entry.read()?,
            (_, Some(set)) => self.tex[set] = entry.numbers(1, Vertex::UNSET, COORDINATE_FORMS)?,
            _ => return Ok(false),
        }
        Ok(true)
    }
}

impl PrimitiveType {
    /// The vertices of the first primitive, and of each one after it.
    fn vertex_counts(self) -> (usize, usize) {
        match self {
            Self::PointList => (1, 1),
            Self::LineList => (2, 2),
            Self::LineStrip => (2, 1),
            Self::TriangleList => (3, 3),
            Self::TriangleStrip | Self::TriangleFan => (3, 1),
        }
    }
}
