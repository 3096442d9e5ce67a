//! `.jsonl`: a header, then for each clock a `clock` record, its `work` records and their `value` records.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::format::{Encoder, FORMAT_NAME, VERSION};
use super::row::{Row, Signal, Work};
use crate::clock::{Parameters, Unit};
use crate::state::Profile;

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Record<'a> {
    Header {
        format: &'static str,
        version: u32,
        gpu: Profile,
        core_mhz: f64,
        memory_mhz: f64,
    },
    Clock {
        clock: u64,
        ps: u64,
        draw: Option<u64>,
        #[serde(serialize_with = "as_map")]
        queues: &'a [(Unit, u64)],
    },
    Work {
        clock: u64,
        #[serde(flatten)]
        work: &'a Work,
    },
    Value {
        clock: u64,
        unit: Unit,
        quad: Option<u64>,
        #[serde(flatten)]
        signal: &'a Signal,
    },
}

impl Record<'_> {
    fn write(&self, mut out: impl Write) -> io::Result<()> {
        serde_json::to_writer(&mut out, self)?;
        writeln!(out)
    }
}

fn as_map<S: Serializer>(queues: &[(Unit, u64)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(queues.iter().copied())
}

pub(super) struct JsonLines {
    header: Record<'static>,
}

impl JsonLines {
    pub fn new(chip: &Parameters) -> Self {
        let (gpu, core_mhz, memory_mhz) = (chip.profile(), chip.core_mhz, chip.memory_mhz);
        Self { header: Record::Header { format: FORMAT_NAME, version: VERSION, gpu, core_mhz, memory_mhz } }
    }
}

impl Encoder for JsonLines {
    fn header(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.header.write(out)
    }

    fn row(&mut self, row: &Row, out: &mut Vec<u8>) -> io::Result<()> {
        let clock = row.clock;
        Record::Clock { clock, ps: row.start_ps, draw: row.draw, queues: &row.queues }.write(&mut *out)?;
        for work in &row.work {
            Record::Work { clock, work }.write(&mut *out)?;
            for signal in &work.signals {
                Record::Value { clock, unit: work.unit, quad: work.quad, signal }.write(&mut *out)?;
            }
        }
        Ok(())
    }
}
