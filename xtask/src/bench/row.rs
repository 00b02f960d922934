//! What the turns of a case come to.

/// A case's figure beside that of its best peer. Lower is better in every unit.
#[derive(Debug)]
pub(super) struct Row {
    pub(super) case: String,
    pub(super) unit: String,
    pub(super) ours: Spread,
    pub(super) peer: Option<Peer>,
}

#[derive(Debug)]
pub(super) struct Peer {
    pub(super) name: String,
    /// The median of its turns.
    pub(super) value: f64,
    /// Its figure divided by ours, turn by turn, so that a drift of the machine cancels.
    pub(super) ratio: Spread,
}

/// The median of some figures, with the least and the greatest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Spread {
    pub(super) median: f64,
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Spread {
    /// There must be at least one value.
    pub(super) fn of(values: &[f64]) -> Self {
        let mut sorted = values.to_vec();
        sorted.sort_by(f64::total_cmp);
        let last = sorted.len() - 1;
        Self {
            median: sorted[last / 2].midpoint(sorted[last.div_ceil(2)]),
            low: sorted[0],
            high: sorted[last],
        }
    }
}

impl Peer {
    /// From the figures of both sides, in the order of their turns.
    pub(super) fn new(name: &str, ours: &[f64], theirs: &[f64]) -> Self {
        debug_assert_eq!(ours.len(), theirs.len());
        let ratios: Vec<f64> = theirs.iter().zip(ours).map(|(a, b)| a / b).collect();
        Self {
            name: name.into(),
            value: Spread::of(theirs).median,
            ratio: Spread::of(&ratios),
        }
    }
}

#[cfg(test)]
impl Row {
    pub(super) fn example<const TURNS: usize>(
        case: &str,
        ours: &[f64; TURNS],
        peer: Option<(&str, [f64; TURNS])>,
    ) -> Self {
        Self {
            case: case.into(),
            unit: "ns".into(),
            ours: Spread::of(ours),
            peer: peer.map(|(name, theirs)| Peer::new(name, ours, &theirs)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(spread: Spread) -> [f64; 3] {
        [spread.low, spread.median, spread.high]
    }

    #[test]
    fn the_median_is_the_middle_value_or_halfway_between_two() {
        assert_eq!(parts(Spread::of(&[7.0])), [7.0; 3]);
        assert_eq!(parts(Spread::of(&[9.0, 1.0, 2.0])), [1.0, 2.0, 9.0]);
        assert_eq!(parts(Spread::of(&[9.0, 1.0, 4.0, 2.0])), [1.0, 3.0, 9.0]);
    }

    #[test]
    fn ratios_are_taken_turn_by_turn() {
        // The machine slows down fourfold between the two halves of the second turn.
        let peer = Peer::new("peer", &[1.0, 1.0, 4.0], &[2.0, 8.0, 8.0]);
        assert_eq!((peer.value, parts(peer.ratio)), (8.0, [2.0, 2.0, 8.0]));
    }
}
