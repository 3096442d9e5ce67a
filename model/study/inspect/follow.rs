//! Replays an input, and writes the history of some of its pixels.

use std::rc::Rc;

use super::site::{Bytes, Site};
use super::steps::Draw;
use super::trail::{Entry, Trail, word_at};
use super::watch::{ClearWatcher, DrawWatcher};
use super::{Cause, Event, Fate, Inspection, Stored, fate};
use crate::input::{Error, Expectation, Input, Record};
use crate::pipeline::tuned::Tuning;
use crate::state::{ColourFormat, Surface};
use crate::study::picture::{Chosen, no_such_draw};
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

    chosen.follow(|command| follower.execute(command))?;
    Ok(follower.finish(&name, pixels))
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
    Err(no_such_draw(input.path(), wanted, follower.draws))
}

fn within(input: &Input, name: &str, [x, y]: [u32; 2], [width, height]: [u32; 2]) -> Result<(), Error> {
    let message = || {
        format!("pixel {x},{y} is outside {name}, which is {width}x{height}: count from 0,0 at the top left")
    };
    if x < width && y < height { Ok(()) } else { Err(Error::new(input.path(), message())) }
}

/// Each copy that comes before the picture: from, to and length.
fn copies_before(chosen: Chosen) -> Result<Vec<[u32; 3]>, Error> {
    let mut copies = Vec::new();
    chosen.follow(|command| {
        if let Command::Copy { from, to, length } = *command {
            copies.push([from, to, length]);
        }
        Ok(())
    })?;
    Ok(copies)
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
