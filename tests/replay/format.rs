//! What each record means, and that the writer and the reader agree.

use dx8pipe::input::capture::{Reader, Writer};
use dx8pipe::input::{Digest, Evidence, Expectation, Record, Region};
use dx8pipe::{Command, Primitive, Profile, SurfaceView, Vertex, ViewFormat};
use proptest::prelude::*;

use crate::support::Scratch;
use crate::support::property::seeded;

fn vertex(fields: &str) -> Vertex {
    let scratch = Scratch::new();
    scratch
        .capture("a.jsonl", &[&format!(r#"{{"draw":{{"primitive":"points","vertices":[{{{fields}}}]}}}}"#)]);
    match Reader::open(&scratch.path("a.jsonl")).unwrap().next().unwrap().unwrap() {
        Record::Command(Command::Draw { vertices, .. }) => vertices[0],
        other => panic!("{other:?}"),
    }
}

#[test]
fn absent_vertex_fields_take_their_defaults() {
    assert_eq!(vertex(r#""position":[1,2,3,4]"#), Vertex::at([1.0, 2.0, 3.0, 4.0]));
}

#[test]
fn infinities_nans_and_zeroes_keep_their_signs() {
    let read = vertex(r#""position":["inf","-inf","nan","-nan"],"fog":-0"#);
    assert_eq!(read.position.map(f32::to_bits), [0x7f80_0000, 0xff80_0000, 0x7fc0_0000, 0xffc0_0000]);
    assert_eq!(read.fog.to_bits(), 0x8000_0000);
}

#[test]
fn the_bare_words_that_python_writes_are_numbers() {
    let read = vertex(r#""position":[Infinity,-Infinity,NaN,1e0]"#);
    assert_eq!(read.position.map(f32::to_bits), [0x7f80_0000, 0xff80_0000, 0x7fc0_0000, 0x3f80_0000]);
}

#[test]
fn a_number_is_rounded_once() {
    // Just above the midpoint of 1 and the next f32, by less than an f64 can tell.
    let read = vertex(r#""position":[1.00000005960464477539062500000001,0,0,1]"#);
    assert_eq!(read.position[0].to_bits(), 0x3f80_0001);
}

fn any_record() -> impl Strategy<Value = Record> {
    let float = || any::<u32>().prop_map(f32::from_bits);
    let vertex = (prop::array::uniform4(float()), float(), 0..4_usize, any::<bool>()).prop_map(
        |(vector, fog, set, edge)| {
            let mut vertex = Vertex::at(vector);
            (vertex.back_specular, vertex.tex[set], vertex.fog, vertex.edge) = (vector, vector, fog, edge);
            vertex
        },
    );
    let address = || 0..1_u32 << 25;
    let command = prop_oneof![
        (0..0x700_u32, prop::collection::vec(any::<u32>(), 0..8))
            .prop_map(|(index, data)| Command::Write { method: 4 * index, data }),
        (address(), any::<Vec<u8>>()).prop_map(|(address, bytes)| Command::Load { address, bytes }),
        (address(), address(), address()).prop_map(|(from, to, length)| Command::Copy { from, to, length }),
        prop::collection::vec(vertex, 0..5)
            .prop_map(|vertices| Command::Draw { primitive: Primitive::QuadStrip, vertices }),
    ];
    let evidence = prop_oneof![
        ".{1,20}".prop_map(Evidence::Image),
        (any::<[u8; 32]>(), ".{1,20}")
            .prop_map(|(bytes, frame)| Evidence::Digest { sha256: Digest(bytes), frame }),
    ];
    let expectation = (address(), evidence).prop_map(|(address, evidence)| {
        let view = SurfaceView::new(address, 64, 16, 8, ViewFormat::R5G6B5);
        Expectation::new(view, evidence).within(Region::new(1, 2, 3, 4))
    });
    prop_oneof![4 => command.prop_map(Record::Command), 1 => expectation.prop_map(Record::Expect)]
}

proptest! {
    #![proptest_config(seeded(64, 8))]

    #[test]
    fn what_is_written_reads_back(records in prop::collection::vec(any_record(), 0..12), gzipped: bool) {
        let scratch = Scratch::new();
        let path = scratch.path(if gzipped { "a.jsonl.gz" } else { "a.jsonl" });
        let mut writer = Writer::create(&path, Profile::Nv25, "name").unwrap();
        for record in &records {
            writer.note("skipped").unwrap();
            match record {
                Record::Command(command) => writer.command(command).unwrap(),
                Record::Expect(expectation) => writer.expect(expectation).unwrap(),
                _ => unreachable!(),
            }
        }
        writer.finish().unwrap();

        let reader = Reader::open(&path).unwrap();
        prop_assert_eq!((reader.profile(), reader.name()), (Profile::Nv25, Some("name")));
        let read: Vec<_> = reader.map(Result::unwrap).collect();
        // Debug prints the digits that identify a float, and lets one NaN equal another.
        prop_assert_eq!(format!("{read:?}"), format!("{records:?}"));
    }
}
