//! Positions as people, R and spreadsheets write them.

use crate::error::{Error, ErrorKind, Result, quote};

/// Where a number stands, which decides what its marks can mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Notation {
    /// In a region, where `k`, `M` and `G` may follow.
    Region,
    Table,
    /// In a table with semicolons, which is what spreadsheets write where decimals take a comma.
    DecimalComma,
}

impl Notation {
    /// That of a table with this separator.
    pub(crate) fn between(separator: u8) -> Self {
        match separator {
            b';' => Self::DecimalComma,
            _ => Self::Table,
        }
    }
}

/// Marks between groups of three digits that are never a decimal mark.
const GROUP_MARKS: [char; 5] = ['\'', '’', '_', '\u{a0}', '\u{202f}'];

/// What R and pandas write for a missing number.
pub(crate) const MISSING: [&str; 4] = ["NA", "<NA>", "NaN", "nan"];

/// Whether a cell is meant as a number, be it a good position or not.
pub(crate) fn is_numeric(cell: &str) -> bool {
    let digits = cell.strip_prefix(['-', '+', '−']).unwrap_or(cell);
    let is_digit_or_point = |c: char| c.is_ascii_digit() || c == '.';
    let is_part = |c: char| c.is_ascii_digit() || ".,eE+- ".contains(c) || GROUP_MARKS.contains(&c);
    digits.starts_with(is_digit_or_point)
        && digits.ends_with(is_digit_or_point)
        && digits.contains(|c: char| c.is_ascii_digit())
        && digits.chars().all(is_part)
}

/// Reads a whole number that is not negative. The arithmetic is exact: there is no floating point.
pub(crate) fn parse_position(text: &str, role: &str, notation: Notation) -> Result<usize> {
    if text.starts_with(|first: char| first.is_ascii_digit())
        && let Ok(plain) = text.parse()
    {
        return Ok(plain);
    }
    let fault = |kind, what: &str| Error::new(kind, format!("the {role} {} {what}", quote(text)));
    let syntax = |what, advice| fault(ErrorKind::Syntax, what).advise(advice);
    let plainly = "Write it as a whole number, in digits alone.";
    let unsigned = text.strip_prefix(['-', '+', '−']).unwrap_or(text);
    if is_ambiguous(unsigned, notation) {
        return Err(syntax(
            "may have a decimal mark or a thousands mark",
            plainly,
        ));
    }
    let Some((digits, exponent)) = split_decimal(unsigned, notation) else {
        return Err(syntax("is not a number", plainly));
    };
    let significant = digits.trim_end_matches('0');
    let exponent = exponent + (digits.len() - significant.len()) as i64;
    if significant.is_empty() {
        return Ok(0);
    }
    if text.starts_with(['-', '−']) {
        return Err(syntax(
            "is negative",
            "Cut the range off at the record's start.",
        ));
    }
    let Ok(exponent) = u32::try_from(exponent) else {
        return Err(syntax("is fractional", "Round it to a whole number."));
    };
    let scaled = |value: usize| value.checked_mul(10usize.checked_pow(exponent)?);
    let value = significant.parse().ok().and_then(scaled);
    value.ok_or_else(|| fault(ErrorKind::OutOfRange, "is too large for a position"))
}

/// `12.000` is twelve in one country and twelve thousand in the next.
fn is_ambiguous(text: &str, notation: Notation) -> bool {
    let marks: &[char] = match notation {
        Notation::DecimalComma => &['.', ','],
        _ => &['.'],
    };
    let is_zeros = text.ends_with("000") || notation == Notation::DecimalComma;
    is_zeros && text.len() <= 7 && text.contains(marks) && ungroup(text, marks).is_some()
}

/// The digits of a number, and the power of ten to multiply them by.
fn split_decimal(text: &str, notation: Notation) -> Option<(String, i64)> {
    let suffix = |letters: [char; 2], power| Some((text.strip_suffix(letters)?, power));
    let scaled = [(['k', 'K'], 3), (['m', 'M'], 6), (['g', 'G'], 9)].into_iter();
    let scaled = scaled.filter(|_| notation == Notation::Region);
    let (mantissa, exponent) = match scaled
        .filter_map(|(unit, power)| suffix(unit, power))
        .next()
    {
        Some(scaled) => scaled,
        None => match text.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, i64::from(exponent.parse::<i32>().ok()?)),
            None => (text, 0),
        },
    };
    let (point, group) = match notation {
        Notation::DecimalComma if mantissa.matches(',').count() == 1 => (',', '.'),
        _ => ('.', ','),
    };
    let (whole, fraction) = match mantissa.split_once(point) {
        // Two points can only stand between thousands.
        Some((_, rest)) if rest.contains('.') => {
            return Some((ungroup(mantissa, &['.'])?, exponent));
        }
        Some(parts) => parts,
        None => (mantissa, ""),
    };
    let grouped = ungroup(whole, &[group]).or_else(|| ungroup(whole, &GROUP_MARKS));
    let digits = grouped.unwrap_or_else(|| whole.to_owned()) + fraction;
    is_digits(&digits).then(|| (digits, exponent - fraction.len() as i64))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The digits of `1,234,567`, if the marks stand where thousands put them.
fn ungroup(text: &str, marks: &[char]) -> Option<String> {
    let mut groups = text.split(marks);
    let first = groups.next()?;
    let is_sound = is_digits(first) && first.len() <= 3 && !first.starts_with('0');
    (is_sound && groups.all(|group| is_digits(group) && group.len() == 3))
        .then(|| text.replace(marks, ""))
}
