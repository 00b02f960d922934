//! Tells one sequence that is wrapped from a list of short ones, in a file with no header.

/// The widths at which programs wrap a sequence.
const USUAL_WIDTHS: [u64; 10] = [50, 60, 64, 70, 72, 75, 76, 80, 100, 120];
/// Narrower lines are more likely barcodes, primers or k-mers, however even they are.
const LEAST_WIDTH: u64 = 40;

/// A line that has letters.
pub(super) struct Line {
    pub(super) len: u64,
    /// What its digits spell.
    pub(super) number: Option<u64>,
}

/// Whether a file that opens with `lines`, and has `total` letters, is one sequence.
pub(super) fn is_one_sequence(lines: &[Line], total: u64) -> bool {
    let [first, middle @ .., last] = lines else {
        return true;
    };
    let width = first.len;
    let is_even = middle.iter().all(|line| line.len == width) && last.len <= width;
    // Words of one length fill their last line, which a wrapped sequence seldom does.
    let ends_short = width >= LEAST_WIDTH && !total.is_multiple_of(width);
    is_even && (USUAL_WIDTHS.contains(&width) || ends_short)
        || counts_positions(lines, |line, _| line.len)
        || counts_positions(lines, |_, next| next.len)
}

/// Whether each line's number is `step` more than the last. A position before a line's letters
/// steps by the line above, and one after them by the line itself.
fn counts_positions(lines: &[Line], step: impl Fn(&Line, &Line) -> u64) -> bool {
    lines.iter().zip(&lines[1..]).all(|(line, next)| {
        let expected = line
            .number
            .and_then(|number| number.checked_add(step(line, next)));
        expected.is_some() && expected == next.number
    })
}
