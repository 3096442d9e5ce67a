//! Where a text and its lines begin and end.

pub(crate) const BYTE_ORDER_MARK: char = '\u{feff}';

/// What a C string or a DOS file leaves at the end of text: NUL and Ctrl-Z.
pub(crate) const TERMINATORS: [char; 2] = ['\0', '\x1a'];

/// Whether a character means nothing at the end of a text.
pub(crate) fn is_padding(c: char) -> bool {
    c.is_whitespace() || TERMINATORS.contains(&c)
}

/// `text` with every line ending made `\n`.
pub(crate) fn with_line_feeds(text: &str) -> String {
    // CR CR LF is what a second pass through a text-mode stream makes of CR LF.
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// The offset at which each line of a text starts.
#[derive(Clone, Debug)]
pub(crate) struct LineStarts(Vec<usize>);

impl LineStarts {
    pub fn of(text: &str) -> Self {
        Self([0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect())
    }

    /// The line that holds the byte at `offset`, counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.0.partition_point(|&start| start <= offset)
    }

    /// Where that line starts.
    pub fn start(&self, offset: usize) -> usize {
        self.0[self.line(offset) - 1]
    }
}
