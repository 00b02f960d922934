//! The lines that are set aside before anything else is told from a file.

use super::cells::Cells;

/// What a spreadsheet writes for a formula that failed. A row that starts so is no comment.
pub(super) const CELL_ERRORS: [&str; 7] = [
    "#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!",
];

/// Whether a line is blank, a row of empty cells, a comment or an instruction to a browser.
pub(crate) fn is_remark(line: &str) -> bool {
    // Excel's way to name the separator.
    let is_hint = content(line).starts_with("sep=") && content(line).len() <= 6;
    line.chars().all(is_filler) || comment(line).is_some() || is_instruction(line) || is_hint
}

/// The text of a comment, without its marks.
pub(crate) fn comment(line: &str) -> Option<&str> {
    let content = content(line);
    let is_comment =
        content.starts_with('#') && !CELL_ERRORS.iter().any(|error| content.starts_with(error));
    is_comment.then(|| line.trim_start().trim_start_matches(['#', ' ']))
}

/// Whether a line starts with the word `track` or `browser`, and is no range on a record of that
/// very name. The numbers in `color=255,0,0` do not make it one.
pub(crate) fn is_instruction(line: &str) -> bool {
    ["track", "browser"].into_iter().any(|word| {
        let is_range = || {
            let mut cells = Cells::default();
            cells.split_as_row(line).is_some() && cells.get(0) == word
        };
        let rest = content(line).strip_prefix(word);
        rest.is_some_and(|rest| rest.chars().next().is_none_or(is_filler)) && !is_range()
    })
}

/// A spreadsheet puts a line in quotes if it holds a comma or a quote.
fn content(line: &str) -> &str {
    line.trim_start_matches(|c: char| c.is_whitespace() || c == '"')
}

fn is_filler(character: char) -> bool {
    character.is_whitespace() || ",;\"".contains(character)
}
