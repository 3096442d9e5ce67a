//! What every reader of text shares: its lines, making it safe to show, and the wording of common refusals.

mod lines;
mod printable;
mod wording;

pub(crate) use lines::{BYTE_ORDER_MARK, LineStarts, TERMINATORS, is_padding, with_line_feeds};
pub use printable::printable;
pub(crate) use printable::{printable_character, printable_lines, quoted};
pub(crate) use wording::{nearest, too_new};
