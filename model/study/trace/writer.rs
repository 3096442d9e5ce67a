//! The `tracing-subscriber` layer that streams a trace to a file.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tracing::span::{Attributes, Id};
use tracing::{Event, Subscriber};
use tracing_subscriber::layer::{Context, Layer};

use super::format::{Encoder, Format};
use super::row::{Row, Value, Work};
use crate::clock::{Parameters, SPAN_TARGET, Selection, Unit, VALUE_TARGET};

/// A layer that writes the clock model's spans in one [`Format`], stamped with simulated time.
///
/// It holds one clock in memory. Give a clone to the subscriber, run one simulation, then call
/// [`Writer::finish`].
///
/// ```
/// use dx8pipe::clock::{Parameters, Selection, Simulation};
/// use dx8pipe::input::{Input, Options};
/// use dx8pipe::study::trace::{Format, Writer, replay};
/// use tracing_subscriber::layer::SubscriberExt;
///
/// let input = Input::open("traces/scenes/water.toml", &Options::default())?;
/// let parameters = Parameters::of(input.profile());
/// let mut selection = Selection::default();
/// selection.pixel = Some((400, 300));
///
/// let writer = Writer::new(Format::Text, &parameters, &selection, Vec::new());
/// let mut simulation = Simulation::new(parameters).selecting(selection);
/// let subscriber = tracing_subscriber::registry().with(writer.clone());
/// tracing::subscriber::with_default(subscriber, || replay(&input, &mut simulation))?;
/// assert!(String::from_utf8(writer.finish()?)?.contains("t1.du_product"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Writer<W>(Arc<Mutex<io::Result<Stream<W>>>>);

impl<W> Clone for Writer<W> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<W: Write> Writer<W> {
    /// Starts a trace of a simulation with these parameters and this selection. `out` should be buffered.
    pub fn new(format: Format, parameters: &Parameters, selection: &Selection, out: W) -> Self {
        Self(Arc::new(Mutex::new(Stream::new(format.encoder(parameters, selection), out))))
    }

    /// Makes the trace fail with [`io::ErrorKind::FileTooLarge`] rather than pass `bytes`.
    #[must_use]
    pub(super) fn with_limit(self, bytes: u64) -> Self {
        self.update(|stream| {
            stream.room = bytes;
            Ok(())
        });
        self
    }

    /// Whether writing has failed, so that there is no point in going on.
    pub(super) fn has_failed(&self) -> bool {
        self.lock().is_err()
    }

    /// Ends the trace and gives back the output, or the first error that writing met.
    pub fn finish(self) -> io::Result<W> {
        std::mem::replace(&mut *self.lock(), Err(io::Error::other("the trace is already finished")))?.finish()
    }

    fn lock(&self) -> MutexGuard<'_, io::Result<Stream<W>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn update(&self, change: impl FnOnce(&mut Stream<W>) -> io::Result<()>) {
        let mut state = self.lock();
        if let Ok(stream) = &mut *state
            && let Err(error) = change(stream)
        {
            *state = Err(error);
        }
    }
}

impl<S: Subscriber, W: Write + 'static> Layer<S> for Writer<W> {
    fn on_new_span(&self, span: &Attributes<'_>, _: &Id, _: Context<'_, S>) {
        if span.metadata().target() == SPAN_TARGET {
            self.update(|stream| stream.span(span));
        }
    }

    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        if event.metadata().target() != VALUE_TARGET {
            return;
        }
        let mut value = Value::default();
        event.record(&mut value);
        if let Ok(Stream { row: Some(row), .. }) = &mut *self.lock()
            && let Some(work) = row.work.last_mut()
        {
            work.add(value);
        }
    }
}

struct Stream<W> {
    encoder: Box<dyn Encoder>,
    out: W,
    /// Where the rows wait, on disk, for a header that comes late.
    spool: Option<BufWriter<File>>,
    row: Option<Row>,
    /// Encoded, and not yet written.
    bytes: Vec<u8>,
    /// The bytes that may yet be written.
    room: u64,
}

impl<W: Write> Stream<W> {
    fn new(mut encoder: Box<dyn Encoder>, out: W) -> io::Result<Self> {
        let mut bytes = Vec::new();
        let spool = if encoder.has_late_header() {
            Some(BufWriter::new(tempfile::tempfile()?))
        } else {
            encoder.header(&mut bytes)?;
            None
        };
        Ok(Self { encoder, out, spool, row: None, bytes, room: u64::MAX })
    }

    fn span(&mut self, span: &Attributes<'_>) -> io::Result<()> {
        match (Unit::named(span.metadata().name()), &mut self.row) {
            (Some(unit), Some(row)) => span.record(row.work.push_mut(Work::new(unit))),
            (Some(_), None) => {}
            (None, _) => {
                self.write_row()?;
                span.record(self.row.insert(Row::default()));
            }
        }
        Ok(())
    }

    fn write_row(&mut self) -> io::Result<()> {
        let Some(mut row) = self.row.take() else { return Ok(()) };
        row.work.sort_by_key(|work| work.unit);
        self.encoder.row(&row, &mut self.bytes)?;
        self.write_bytes()
    }

    fn write_bytes(&mut self) -> io::Result<()> {
        self.room = self.room.checked_sub(self.bytes.len() as u64).ok_or(io::ErrorKind::FileTooLarge)?;
        match &mut self.spool {
            Some(spool) => spool.write_all(&self.bytes)?,
            None => self.out.write_all(&self.bytes)?,
        }
        self.bytes.clear();
        Ok(())
    }

    fn finish(mut self) -> io::Result<W> {
        self.write_row()?;
        if let Some(spool) = self.spool.take() {
            self.encoder.header(&mut self.bytes)?;
            self.write_bytes()?;
            let mut rows = spool.into_inner()?;
            rows.rewind()?;
            io::copy(&mut rows, &mut self.out)?;
        }
        self.encoder.footer(&mut self.bytes)?;
        self.write_bytes()?;
        self.out.flush()?;
        Ok(self.out)
    }
}
