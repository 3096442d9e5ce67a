//! Replays an input, and writes the history of some of its pixels.

use std::collections::VecDeque;
use std::rc::Rc;

use super::site::{Bytes, Site};
use super::steps::Draw;
use super::watch::{ClearWatcher, DrawWatcher, Sighting};
use super::{Cause, Event, Fate, Inspection, Stored, fate};
use crate::input::{Error, Expectation, Input, Record};
use crate::pipeline::tuned::Tuning;
use crate::state::{ColourFormat, Surface};
use crate::study::picture::{Chosen, changed};
use crate::{Command, Gpu, MEMORY_SIZE, OutOfRange, ViewFormat};

/// The histories of `pixels` of a picture.
pub fn picture(
    chosen: Chosen,
    expectation: &Expectation,
    pixels: &[[u32; 2]],
    gpu: &mut Gpu,
) -> Result<Vec<Inspection>, Error> {
    let (input, view, name) = (chosen.input, expectation.view, chosen.name(expectation));
    let format =
        if view.format == ViewFormat::R5G6B5 { ColourFormat::R5G6B5 } else { ColourFormat::A8R8G8B8 };
    let copies = copies_before(chosen)?;
    let trail = |&[x, y]: &[u32; 2]| {
        within(input, &name, [x, y], [view.width, view.height].map(u32::from))?;
        let address = view.address.wrapping_add(y.wrapping_mul(view.pitch)).wrapping_add(x * format.bytes());
        Ok(Trail::new(Bytes { address: address % MEMORY_SIZE, count: format.bytes() }, format, &copies))
    };
    let mut follower = Follower {
        input,
        gpu,
        draws: 0,
        copies: 0,
        trails: pixels.iter().map(trail).collect::<Result<_, Error>>()?,
    };

    let mut passed = 0;
    for record in input.records()? {
        match record? {
            Record::Command(command) => {
                follower.execute(&command).map_err(|error| Error::new(input.path(), error))?
            }
            Record::Expect(_) if passed == chosen.index => return Ok(follower.finish(&name, pixels)),
            Record::Expect(_) => passed += 1,
        }
    }
    Err(changed(input))
}

/// What one draw does to a pixel of its own target.
pub fn draw(input: &Input, wanted: usize, pixel: [u32; 2], gpu: &mut Gpu) -> Result<Inspection, Error> {
    let refused = |error| Error::new(input.path(), error);
    let mut follower = Follower { input, gpu, draws: 0, copies: 0, trails: Vec::new() };
    for record in input.records()? {
        let Record::Command(command) = record? else { continue };
        if !matches!(command, Command::Draw { .. }) || follower.draws != wanted {
            follower.execute(&command).map_err(refused)?;
            continue;
        }
        let (surface, name) = (follower.gpu.state().surface, format!("the target of draw {wanted}"));
        let clip = surface.clip();
        within(input, &name, pixel, [clip.x.end as u32, clip.y.end as u32])?;
        let site = Site { pixel: pixel.map(|it| it as i32), sample: 0, of_zeta: false };
        follower.trails.push(Trail::new(site.bytes(&surface)[0], surface.colour_format, &[]));
        follower.draw(&command, &[(0, site)]).map_err(refused)?;
        return Ok(follower.finish(&name, &[pixel]).remove(0));
    }
    let count = follower.draws;
    Err(Error::new(
        input.path(),
        format_args!("there is no draw {wanted}: there are {count}, counted from 0"),
    ))
}

fn within(input: &Input, name: &str, [x, y]: [u32; 2], [width, height]: [u32; 2]) -> Result<(), Error> {
    let message = || {
        format!("pixel {x},{y} is outside {name}, which is {width}x{height}: count from 0,0 at the top left")
    };
    if x < width && y < height { Ok(()) } else { Err(Error::new(input.path(), message())) }
}

/// Each copy that comes before the picture: from, to and length.
fn copies_before(chosen: Chosen) -> Result<Vec<[u32; 3]>, Error> {
    let (mut copies, mut passed) = (Vec::new(), 0);
    for record in chosen.input.records()? {
        match record? {
            Record::Command(Command::Copy { from, to, length }) => copies.push([from, to, length]),
            Record::Expect(_) if passed == chosen.index => break,
            Record::Expect(_) => passed += 1,
            Record::Command(_) => {}
        }
    }
    Ok(copies)
}

/// An event whose words are not yet written, since most are dropped if there are many.
enum Entry {
    Ready(Event),
    Fragment(Rc<Draw>, Sighting),
}

/// One pixel's way through memory, and its history so far.
struct Trail {
    /// Where it is now.
    bytes: Bytes,
    format: ColourFormat,
    /// The copies that will move it, the last first: each one's number, and where it puts the pixel.
    moves: Vec<(usize, u32)>,
    entries: VecDeque<Entry>,
    omitted: u64,
}

impl Trail {
    /// Follows the pixel that ends at `bytes` back through `copies`.
    fn new(mut bytes: Bytes, format: ColourFormat, copies: &[[u32; 3]]) -> Self {
        let mut moves = Vec::new();
        for (number, &[from, to, length]) in copies.iter().enumerate().rev() {
            if let Some(offset) = bytes.address.checked_sub(to).filter(|&offset| offset < length) {
                moves.push((number, bytes.address));
                bytes.address = from.wrapping_add(offset);
            }
        }
        Self { bytes, format, moves, entries: VecDeque::new(), omitted: 0 }
    }

    fn push(&mut self, entry: Entry) {
        if self.entries.len() == Inspection::MOST_EVENTS {
            self.entries.pop_front();
            self.omitted += 1;
        }
        self.entries.push_back(entry);
    }

    fn stored(&self, gpu: &mut Gpu) -> Stored {
        Stored::new(word_at(gpu, self.bytes), self.format)
    }

    fn written_by_cpu(&mut self, cause: Cause, gpu: &mut Gpu) {
        self.push(Entry::Ready(Event { cause, colour: Some(self.stored(gpu)), zeta: None }));
    }
}

fn word_at(gpu: &mut Gpu, bytes: Bytes) -> u32 {
    let stored = gpu.read_memory(bytes.address, bytes.count).unwrap_or_default();
    stored.iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte))
}

struct Follower<'a> {
    input: &'a Input,
    gpu: &'a mut Gpu,
    /// How many draws and copies have been done.
    draws: usize,
    copies: usize,
    trails: Vec<Trail>,
}

impl Follower<'_> {
    fn execute(&mut self, command: &Command) -> Result<(), OutOfRange> {
        match command {
            Command::Draw { .. } => {
                let state = self.gpu.state();
                let mut sites = self.sites(&state.surface);
                sites.retain(|(_, site)| !site.of_zeta || state.depth.enabled || state.tests_stencil());
                return self.draw(command, &sites);
            }
            Command::Write { .. } => return self.write(command),
            _ => self.gpu.execute(command)?,
        }
        for trail in &mut self.trails {
            match command {
                Command::Load { address, bytes } if trail.bytes.overlap(*address, bytes.len() as u64) => {
                    trail.written_by_cpu(Cause::Load, self.gpu);
                }
                Command::Copy { from, to, length } => {
                    let moved = trail.moves.pop_if(|(number, _)| *number == self.copies);
                    trail.bytes.address = moved.map_or(trail.bytes.address, |(_, address)| address);
                    if trail.bytes.overlap(*to, (*length).into()) {
                        let from = from.wrapping_add(trail.bytes.address.saturating_sub(*to));
                        trail.written_by_cpu(Cause::Copy { from }, self.gpu);
                    }
                }
                _ => {}
            }
        }
        self.copies += usize::from(matches!(command, Command::Copy { .. }));
        Ok(())
    }

    /// The samples of a target that hold the pixels, each with its trail's index.
    fn sites(&self, surface: &Surface) -> Vec<(usize, Site)> {
        let of_trail = |(index, trail): (usize, &Trail)| {
            Site::all_in(trail.bytes, surface).into_iter().map(move |site| (index, site))
        };
        self.trails.iter().enumerate().flat_map(of_trail).collect()
    }

    fn write(&mut self, command: &Command) -> Result<(), OutOfRange> {
        let mut watcher = ClearWatcher::default();
        self.gpu.execute_observed(command, &mut watcher)?;
        let Some((clear, surface, area)) = watcher.0 else { return Ok(()) };
        let (of_colour, of_zeta) = (!clear.channels.is_empty(), clear.depth || clear.stencil);
        for (trail, site) in self.sites(&surface) {
            if area.contains(site.pixel[0], site.pixel[1]) && (of_zeta || (of_colour && !site.of_zeta)) {
                let [colour, zeta] = site.bytes(&surface).map(|bytes| word_at(self.gpu, bytes));
                let colour = of_colour.then(|| Stored::new(colour, surface.colour_format));
                let event = Event { cause: Cause::Clear, colour, zeta: of_zeta.then_some(zeta) };
                self.trails[trail].push(Entry::Ready(event));
            }
        }
        Ok(())
    }

    fn draw(&mut self, command: &Command, sites: &[(usize, Site)]) -> Result<(), OutOfRange> {
        let number = self.draws;
        self.draws += 1;
        let (Command::Draw { primitive, .. }, [_, ..]) = (command, sites) else {
            return self.gpu.execute(command);
        };
        let mut watcher = DrawWatcher::new(sites.iter().map(|&(_, site)| site));
        self.gpu.execute_observed(command, &mut watcher)?;
        let Some((state, interpreted)) = watcher.state else { return Ok(()) };

        let listing = self.input.scene().and_then(|scene| scene.listing(number)).cloned();
        let draw = Rc::new(Draw { number, primitive: *primitive, state, interpreted, listing });
        for (&(trail, _), (_, seen)) in sites.iter().zip(watcher.sites) {
            let fates: Vec<_> = seen.sightings.iter().map(|sighting| fate::of(&draw, sighting)).collect();
            // A near miss tells something only if nothing else in the draw covers the pixel.
            let covered = fates.iter().any(|fate| *fate > Some(Fate::Missed));
            for (sighting, fate) in seen.sightings.into_iter().zip(fates) {
                if fate.is_some_and(|fate| fate != Fate::Missed || !covered) {
                    self.trails[trail].push(Entry::Fragment(Rc::clone(&draw), sighting));
                }
            }
            self.trails[trail].omitted += seen.omitted;
        }
        Ok(())
    }

    fn finish(self, picture: &str, pixels: &[[u32; 2]]) -> Vec<Inspection> {
        let event = |entry| match entry {
            Entry::Ready(event) => event,
            Entry::Fragment(draw, sighting) => draw.event(&sighting),
        };
        let inspection = |(trail, &pixel): (Trail, &[u32; 2])| Inspection {
            version: Inspection::VERSION,
            gpu: self.gpu.profile(),
            tuning: Tuning::default(),
            picture: picture.to_owned(),
            pixel,
            address: trail.bytes.address,
            stored: trail.stored(self.gpu),
            omitted: trail.omitted,
            events: trail.entries.into_iter().map(event).collect(),
            expected: None,
            warnings: Vec::new(),
        };
        self.trails.into_iter().zip(pixels).map(inspection).collect()
    }
}
