//! Watching changes nothing. The queues' own properties are tested beside them, on stranger chips.

use dx8pipe::Gpu;
use dx8pipe::clock::{Parameters, Selection, Simulation};
use dx8pipe::study::trace::{Format, Writer, replay};
use proptest::prelude::*;
use proptest::sample::select;
use tracing_subscriber::layer::SubscriberExt;

use crate::scenes::*;
use crate::support::property::seeded;

fn triangles() -> impl Strategy<Value = String> {
    let vertex = ([-4.0..20.0f32, -4.0..20.0, 0.0..1.0, 0.5..2.0], any::<u32>(), [-1.0..2.0f32, -1.0..2.0]);
    let vertex = vertex.prop_map(|(position, diffuse, uv)| {
        format!("{{ position = {position:?}, diffuse = {diffuse}, tex0 = {uv:?}, tex1 = {uv:?} }}")
    });
    prop::collection::vec(vertex, 3..6).prop_map(|vertices| {
        format!("[[draw]]\nprimitive = 'trianglestrip'\nvertices = [{}]\n", vertices.join(", "))
    })
}

fn scenes() -> impl Strategy<Value = String> {
    let second = [("tex t1", "dxt1"), ("texreg2ar t1, t0", "a8r8g8b8"), ("texbem t1, t0", "v8u8")];
    let second = select([&second[..], &[("texbeml t1, t0", "x8l8v8u8")]].concat());
    let gpu = select(&["nv2a", "nv25", "reference"][..]);
    let draws = prop::collection::vec(triangles(), 1..3);
    (second, gpu, select(&["point", "linear"][..]), any::<[bool; 3]>(), draws).prop_map(
        |((second, format), gpu, filter, [depth, blend, alpha], draws)| {
            let filter = format!("filter = '{filter}'\nmipfilter = '{filter}'\n");
            let rest = [
                format!("gpu = '{gpu}'\n[render]\ncullmode = 'none'\nzenable = {depth}\n"),
                format!("alphablendenable = {blend}\ndestblend = 'srcalpha'\n"),
                format!("alphatestenable = {alpha}\nalphafunc = 'greater'\nalpharef = 60\n"),
                stage(0, "ripples", 16, format, &filter),
                stage(1, "plasma", 32, "a8r8g8b8", &(filter + "bumpenvmat = [0.3, 0.1, -0.2, 0.4]")),
                draws.concat(),
            ];
            scene(16, &format!("tex t0; {second}; mad r0, t1, v0, v0"), &rest.concat())
        },
    )
}

proptest! {
    #![proptest_config(seeded(48, 2001))]

    #[test]
    fn tracing_changes_neither_a_pixel_nor_a_clock(scene in scenes()) {
        let input = open(&scene);
        let mut pictures = Vec::new();
        input.replay(&mut Gpu::new(input.profile()), |expectation, image| {
            pictures.push((expectation.view, image));
            Ok(())
        }).unwrap();
        let (view, plain) = pictures.pop().unwrap();

        let parameters = Parameters::of(input.profile());
        let writer = Writer::new(Format::Text, &parameters, &Selection::default(), Vec::new());
        let mut traced = Simulation::new(parameters);
        let subscriber = tracing_subscriber::registry().with(writer.clone());
        tracing::subscriber::with_default(subscriber, || replay(&input, &mut traced)).unwrap();

        prop_assert!(traced.gpu().read(&view).unwrap() == plain);
        let timing = traced.finish();
        prop_assert_eq!(&timing, &time(&input, &[]));
        let text = String::from_utf8(writer.finish().unwrap()).unwrap();
        prop_assert_eq!(text.contains("raster weight"), timing.total.pixels > 0);
    }
}
