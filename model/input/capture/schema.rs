//! The records as JSON holds them, for the reader and the writer alike.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::numbers::{Float, Hex, read_count};
use crate::input::{Region, limits};
use crate::{Primitive, Vertex, ViewFormat};

/// Methods are byte offsets below this.
pub const METHOD_SPACE: usize = 0x2000;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
pub enum Line<'a> {
    Capture(Header),
    Note(Cow<'a, str>),
    Write {
        method: Hex<4>,
        #[serde(serialize_with = "write_words", deserialize_with = "read_words")]
        data: Cow<'a, [u32]>,
    },
    Load {
        address: Hex,
        file: Cow<'a, str>,
    },
    Copy {
        from: Hex,
        to: Hex,
        #[serde(deserialize_with = "read_count")]
        length: u32,
    },
    Draw {
        primitive: Primitive,
        #[serde(serialize_with = "write_vertices", deserialize_with = "read_vertices")]
        vertices: Cow<'a, [Vertex]>,
    },
    Expect(Expect),
}

/// Other fields are let through: they are a tool's own, or a newer version's.
#[derive(Serialize, Deserialize)]
pub struct Header {
    #[serde(deserialize_with = "read_count")]
    pub version: u32,
    pub gpu: Option<String>,
    pub name: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Expect {
    pub address: Hex,
    #[serde(deserialize_with = "read_count")]
    pub pitch: u32,
    #[serde(deserialize_with = "read_count")]
    pub width: u32,
    #[serde(deserialize_with = "read_count")]
    pub height: u32,
    pub format: ViewFormat,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub image: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frame: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub region: Option<Region>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sha256: Option<String>,
}

type Vector = [Float; 4];

/// A field is absent when it has its default.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a vertex, such as {\"position\":[0,0,0,1]}")]
struct VertexFields {
    position: Vector,
    #[serde(skip_serializing_if = "Option::is_none")]
    diffuse: Option<Vector>,
    #[serde(skip_serializing_if = "Option::is_none")]
    specular: Option<Vector>,
    #[serde(skip_serializing_if = "Option::is_none")]
    back_diffuse: Option<Vector>,
    #[serde(skip_serializing_if = "Option::is_none")]
    back_specular: Option<Vector>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tex0: Option<Vector>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tex1: Option<Vector>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tex2: Option<Vector>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tex3: Option<Vector>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fog: Option<Float>,
    #[serde(skip_serializing_if = "Option::is_none")]
    point_size: Option<Float>,
    #[serde(skip_serializing_if = "Option::is_none")]
    edge: Option<bool>,
}

impl From<VertexFields> for Vertex {
    fn from(fields: VertexFields) -> Self {
        let vector = |field: Option<Vector>| field.map_or(Self::UNSET, |vector| vector.map(|float| float.0));
        let scalar = |field: Option<Float>| field.map_or(0.0, |float| float.0);
        Self {
            position: vector(Some(fields.position)),
            diffuse: vector(fields.diffuse),
            specular: vector(fields.specular),
            back_diffuse: vector(fields.back_diffuse),
            back_specular: vector(fields.back_specular),
            tex: [fields.tex0, fields.tex1, fields.tex2, fields.tex3, None, None].map(vector),
            fog: scalar(fields.fog),
            point_size: scalar(fields.point_size),
            edge: fields.edge.unwrap_or(true),
        }
    }
}

impl From<&Vertex> for VertexFields {
    fn from(vertex: &Vertex) -> Self {
        let vector = |value: [f32; 4]| Some(value.map(Float)).filter(|v| *v != Vertex::UNSET.map(Float));
        let scalar = |value: f32| Some(Float(value)).filter(|&float| float != Float(0.0));
        // The last two sets feed only interpreted shaders, which a capture cannot hold.
        let [tex0, tex1, tex2, tex3, ..] = vertex.tex.map(vector);
        Self {
            position: vertex.position.map(Float),
            diffuse: vector(vertex.diffuse),
            specular: vector(vertex.specular),
            back_diffuse: vector(vertex.back_diffuse),
            back_specular: vector(vertex.back_specular),
            tex0,
            tex1,
            tex2,
            tex3,
            fog: scalar(vertex.fog),
            point_size: scalar(vertex.point_size),
            edge: (!vertex.edge).then_some(false),
        }
    }
}

fn write_words<S: Serializer>(words: &[u32], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(words.iter().copied().map(Hex::<8>))
}

fn write_vertices<S: Serializer>(vertices: &[Vertex], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(vertices.iter().map(VertexFields::from))
}

fn read_words<'de, 'a, D: Deserializer<'de>>(deserializer: D) -> Result<Cow<'a, [u32]>, D::Error> {
    let convert = |word: Hex| word.0;
    let list = BoundedList { what: "words", limit: METHOD_SPACE / 4, convert, element: PhantomData };
    deserializer.deserialize_seq(list).map(Cow::Owned)
}

fn read_vertices<'de, 'a, D: Deserializer<'de>>(deserializer: D) -> Result<Cow<'a, [Vertex]>, D::Error> {
    let convert = |fields: VertexFields| Vertex::from(fields);
    let list = BoundedList { what: "vertices", limit: limits::DRAW_VERTICES, convert, element: PhantomData };
    deserializer.deserialize_seq(list).map(Cow::Owned)
}

/// Reads a list, and stops as soon as it is too long.
struct BoundedList<Element, Convert> {
    what: &'static str,
    limit: usize,
    convert: Convert,
    element: PhantomData<Element>,
}

impl<'de, Element: Deserialize<'de>, T, Convert: Fn(Element) -> T> Visitor<'de>
    for BoundedList<Element, Convert>
{
    type Value = Vec<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a list of {}", self.what)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<Vec<T>, A::Error> {
        let Self { what, limit, convert, .. } = self;
        let mut list = Vec::new();
        while let Some(element) = elements.next_element()? {
            if list.len() == limit {
                let message = format_args!("the record is over the limit of {limit} {what}: split it");
                return Err(de::Error::custom(message));
            }
            list.push(convert(element));
        }
        Ok(list)
    }
}
