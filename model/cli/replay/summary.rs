//! A comparison as text: the failing images, a table by suite, and one line of result.

use std::cmp::Reverse;
use std::collections::HashSet;

use anstyle::Style;
use dx8pipe::input::printable;
use dx8pipe::study::compare::{Comparison, Difference, ImageResult, PixelPair, Tally, Verdict};

use crate::terminal::{BAD, DOUBTFUL, FAINT, GOOD, HEADING, out, outln, warn};

pub fn print(comparison: &Comparison, tolerance: u8) {
    for image in comparison.images.iter().filter(|image| !image.passed) {
        print_failure(image);
        outln!();
    }
    let total = comparison.total();
    print_table(comparison, total);

    let style = if total.failed == 0 { GOOD } else { BAD };
    let noun = if total.images == 1 { "image is" } else { "images are" };
    out!("\n{style}{} of {} {noun} exact", total.exact, total.images);
    if tolerance > 0 {
        out!(", and {} within the tolerance of {}", total.images - total.failed, steps(tolerance));
    }
    outln!(".{style:#}");
}

/// Prints a few of many inputs' warnings, starting with those that may explain a failure.
pub fn print_warnings(comparison: &Comparison) {
    const SHOWN: usize = 5;
    let failing: HashSet<_> =
        comparison.images.iter().filter(|image| !image.passed).map(|image| &image.input).collect();
    let mut warnings: Vec<_> = comparison.warnings.iter().collect();
    warnings.sort_by_key(|(_, inputs)| {
        Reverse((inputs.iter().any(|input| failing.contains(input)), inputs.len()))
    });
    for (warning, inputs) in warnings.iter().take(SHOWN) {
        let others = if inputs.len() > 1 { format!(" and {} more", inputs.len() - 1) } else { String::new() };
        warn(format_args!("{}{others}: {warning}", printable(&inputs[0].to_string_lossy())));
    }
    if warnings.len() > SHOWN {
        warn(format_args!(
            "{} more warnings are left out: --json and --report list them",
            warnings.len() - SHOWN
        ));
    }
}

fn print_failure(image: &ImageResult) {
    let style = if image.verdict == Verdict::Close { DOUBTFUL } else { BAD };
    out!("{style}{}/{}{style:#}: ", printable(&image.suite), printable(&image.image));
    let Some(Difference { pixels, largest, first, worst, .. }) = &image.difference else {
        outln!("the digest differs in {}", printable(&image.input.to_string_lossy()));
        outln!("  {FAINT}To see which pixels, point --images at a copy of the frames.{FAINT:#}");
        return;
    };
    let verb = if *pixels == 1 { "differs" } else { "differ" };
    outln!("{pixels} of {} pixels {verb}, by up to {}", image.pixels, steps(*largest));
    print_pixel("first", first);
    if worst != first {
        print_pixel("worst", worst);
    }
    if let Some(diagnosis) = &image.diagnosis {
        outln!();
        for line in diagnosis.to_string().lines() {
            outln!("{}", format!("  {line}").trim_end());
        }
    }
}

fn print_pixel(label: &str, PixelPair { x, y, ours, theirs, .. }: &PixelPair) {
    let rgba = |[r, g, b, a]: &[u8; 4]| format!("{r:3} {g:3} {b:3} {a:3}");
    let place = format!("{x},{y}");
    outln!("  {label} at {place:9} RGBA {} in the model, {} in the image", rgba(ours), rgba(theirs));
}

fn print_table(comparison: &Comparison, total: Tally) {
    let suites: Vec<_> =
        comparison.suites().into_iter().map(|(name, tally)| (printable(name), tally)).collect();
    let width = suites.iter().map(|(name, _)| name.chars().count()).fold("suite".len(), usize::max);
    let close = format!("within {}", Verdict::CLOSE_STEPS);
    outln!("{HEADING}{:width$}{:>10}{:>10}{close:>10}{:>10}{HEADING:#}", "suite", "images", "exact", "worse");

    let print_row = |name: &str, tally: Tally, style: Style| {
        out!("{style}{name:width$}{:10}{style:#}", tally.images);
        for (count, style) in [(tally.exact, GOOD), (tally.close, DOUBTFUL), (tally.worse, BAD)] {
            let style = if count == 0 { FAINT } else { style };
            out!("{style}{count:10}{style:#}");
        }
        outln!();
    };
    suites.iter().for_each(|(name, tally)| print_row(name, *tally, Style::new()));
    if suites.len() > 1 {
        print_row("total", total, HEADING);
    }
}

fn steps(count: u8) -> String {
    format!("{count} step{}", if count == 1 { "" } else { "s" })
}
