//! Arguments that several commands share.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::ValueHint;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use dx8pipe::Profile;
use dx8pipe::input::{Error, Input, Options, limits};
use dx8pipe::study::precision::{Setting, Tuning};

use crate::terminal::warn;

/// An input, and how to open and replay it.
#[derive(clap::Args)]
pub struct InputArguments {
    /// A capture (.jsonl, .jsonl.gz), a scene (.toml) or a bare shader
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,
    #[command(flatten)]
    open: OpenArguments,
    #[command(flatten)]
    threads: ThreadArguments,
}

impl InputArguments {
    /// Opens the input and prints its warnings.
    pub fn open(&self) -> Result<Input, Error> {
        let input = Input::open(&self.path, &self.options())?;
        input.warnings().iter().for_each(warn);
        Ok(input)
    }

    pub fn options(&self) -> Options {
        self.open.options()
    }

    pub fn threads(&self) -> usize {
        self.threads.count()
    }
}

/// What overrides an input's own settings.
#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct OpenArguments {
    /// The GPU to model [default: the input's own, else the first that can run the shader]
    #[arg(long, ignore_case = true, value_parser = profile_parser())]
    gpu: Option<Profile>,
    /// Use FILE (DDS, PNG, BMP or TGA) as the texture of a scene's or shader's stage
    #[arg(long = "texture", value_name = "STAGE=FILE", value_parser = parse_texture)]
    textures: Vec<(usize, PathBuf)>,
    #[command(flatten)]
    source: SourceArguments,
}

impl OpenArguments {
    pub fn options(&self) -> Options {
        let mut options = self.source.options();
        options.gpu = self.gpu;
        options.textures.clone_from(&self.textures);
        options
    }
}

/// What the shader preprocessor is told.
#[derive(clap::Args)]
pub struct SourceArguments {
    /// Define a macro for the shader's preprocessor [default VALUE: 1]
    #[arg(short = 'D', long = "define", value_name = "NAME[=VALUE]", value_parser = parse_define)]
    defines: Vec<(String, String)>,
    /// Also look in DIR for #include files
    #[arg(short = 'I', long = "include", value_name = "DIR", value_hint = ValueHint::DirPath)]
    include_folders: Vec<PathBuf>,
}

impl SourceArguments {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.defines.clone_from(&self.defines);
        options.include_folders.clone_from(&self.include_folders);
        options
    }
}

/// Changes to the model's arithmetic.
#[derive(clap::Args)]
pub struct TuningArguments {
    /// Change a width, a rounding or a rule; `dx8pipe switches` lists them
    #[arg(long = "set", value_name = "NAME=VALUE", value_delimiter = ',', help_heading = "Arithmetic")]
    settings: Vec<Setting>,
}

impl TuningArguments {
    pub fn tuning(&self) -> Tuning {
        self.settings.iter().copied().collect()
    }
}

/// How much of the machine to use.
#[derive(clap::Args)]
pub struct ThreadArguments {
    /// Threads to use; the result is the same with any number [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(0..=limits::THREADS as i64))]
    threads: Option<u16>,
}

impl ThreadArguments {
    pub fn count(&self) -> usize {
        match self.threads {
            None | Some(0) => std::thread::available_parallelism().map_or(1, NonZeroUsize::get),
            Some(count) => count.into(),
        }
    }
}

/// Lets a script pass the same `--threads` to every command that takes an input, even one that draws nothing.
#[derive(clap::Args)]
pub struct UnusedThreads {
    #[arg(long = "threads", hide = true)]
    _count: Option<u16>,
}

/// Refuses an `--out` that would replace the command's own input.
pub fn protect_input(input: &Path, out: &Path) -> Result<(), Error> {
    match (input.canonicalize(), out.canonicalize()) {
        (Ok(input), Ok(target)) if input == target && input.is_file() => {
            Err(Error::new(out, "this is the input: give --out another name"))
        }
        _ => Ok(()),
    }
}

/// A pixel, written `X,Y` from the top left.
#[derive(Clone, Copy, Debug)]
pub struct Pixel {
    pub x: u32,
    pub y: u32,
}

impl FromStr for Pixel {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse =
            |(x, y): (&str, &str)| Some(Self { x: x.trim().parse().ok()?, y: y.trim().parse().ok()? });
        let pair = text.trim_matches(['(', ')']).split_once(',');
        pair.and_then(parse).ok_or("write a pixel as X,Y from the top left, such as 320,240")
    }
}

/// Parses a GPU's name, and lists the names in help and completions.
pub fn profile_parser() -> impl TypedValueParser<Value = Profile> {
    PossibleValuesParser::new(Profile::ALL.iter().map(|profile| profile.name())).try_map(|name| name.parse())
}

fn parse_texture(text: &str) -> Result<(usize, PathBuf), &'static str> {
    let parse = |(stage, file): (&str, &str)| match stage.trim().trim_start_matches(['t', 'T']).parse() {
        Ok(stage @ 0..=5) if !file.is_empty() => Some((stage, file.into())),
        _ => None,
    };
    text.split_once('=').and_then(parse).ok_or("write a stage from 0 to 5 and a file, such as 0=waves.dds")
}

fn parse_define(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=').unwrap_or((text, "1")) {
        ("", _) => Err("write NAME or NAME=VALUE"),
        (name, value) => Ok((name.into(), value.into())),
    }
}
