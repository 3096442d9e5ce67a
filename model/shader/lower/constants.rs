//! Fitting a combiner's constants into its two factor words.
//!
//! A co-issued pair may read three constants. They fit when it needs only some bytes of each.

use super::term::{Constant, Term};
use crate::fixed::Argb;
use crate::state::{Input, Register};

const BLUE: usize = 2;
const ALPHA: usize = 3;

/// Which constants a combiner's two factor words hold.
#[derive(Clone, Copy, Default)]
pub(in crate::shader) struct Owners {
    pub numbers: [Option<u8>; 2],
    /// Whether some bytes stand in another constant's word, where setting that constant would spoil them.
    pub are_mixed: bool,
}

/// A combiner's two factor words, as far as they are spoken for.
#[derive(Default)]
pub(super) struct Factors {
    bytes: [[Option<u8>; 4]; 2],
    pub owners: Owners,
}

/// The channels of its register that an input reads.
pub(super) fn channels(alpha: bool, in_alpha_half: bool) -> &'static [usize] {
    match (alpha, in_alpha_half) {
        (true, _) => &[ALPHA],
        (false, true) => &[BLUE],
        (false, false) => &[0, 1, 2],
    }
}

impl Factors {
    /// Gives every term that reads a constant a place, if there is room.
    pub fn allocate(colour: &mut [Term], alpha: &mut [Term]) -> Option<Self> {
        let mut factors = Self::default();
        // Those with the fewest places to go choose first.
        let (scalars, triples): (Vec<_>, Vec<_>) = colour.iter_mut().partition(|term| term.input.alpha);
        for term in triples.into_iter().chain(scalars) {
            factors.place(term, false)?;
        }
        for term in alpha {
            factors.place(term, true)?;
        }
        Some(factors)
    }

    pub fn words(&self) -> [Argb; 2] {
        self.bytes.map(|bytes| Argb::from_rgba(bytes.map(Option::unwrap_or_default)))
    }

    fn place(&mut self, term: &mut Term, in_alpha_half: bool) -> Option<()> {
        let Some(Constant { number, bytes }) = term.constant else { return Some(()) };
        let alpha = term.input.alpha;
        let moves = |to_alpha| channels(to_alpha, in_alpha_half).iter().zip(channels(alpha, in_alpha_half));
        let held = |(word, to_alpha): (usize, bool)| {
            let held = self.bytes[word];
            moves(to_alpha).map(move |(&to, &from)| held[to].map(|byte| byte == bytes[from]))
        };
        let fits = |place: &(usize, bool)| held(*place).all(|same| same != Some(false));

        let owners = self.owners.numbers;
        let owned_by = |owner| (0..2).filter(move |&word| owners[word] == owner);
        let own_place = owned_by(Some(number)).chain(owned_by(None)).map(|word| (word, alpha)).find(fits);
        // The alpha half reads blue or alpha alike.
        let anywhere = [(0, alpha), (1, alpha), (0, !alpha), (1, !alpha)];
        let anywhere = anywhere.into_iter().take(if in_alpha_half { 4 } else { 2 }).filter(fits);
        let fewest_new_bytes = anywhere.min_by_key(|&place| held(place).filter(Option::is_none).count());
        let (word, to_alpha) = own_place.or(fewest_new_bytes)?;

        self.owners.numbers[word].get_or_insert(number);
        self.owners.are_mixed |= own_place.is_none();
        moves(to_alpha).for_each(|(&to, &from)| self.bytes[word][to] = Some(bytes[from]));
        term.input = Input { register: [Register::C0, Register::C1][word], alpha: to_alpha, ..term.input };
        Some(())
    }
}
