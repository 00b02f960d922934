//! Sizes on the command line: `500`, `1,000`, `10k`, `2.5M`, and `1e+05` as R writes it.

use std::num::NonZero;

/// A whole number of at least 1.
pub(crate) fn parse(text: &str) -> Result<usize, String> {
    parse_nonzero(text).map(NonZero::get)
}

pub(crate) fn parse_nonzero(text: &str) -> Result<NonZero<usize>, String> {
    let lower = text.to_ascii_lowercase();
    let bare = lower
        .strip_suffix("bp")
        .or(lower.strip_suffix('b'))
        .unwrap_or(&lower);
    let units = [('k', 3), ('m', 6), ('g', 9)];
    let with_unit = units
        .iter()
        .find_map(|&(unit, zeros)| Some((bare.strip_suffix(unit)?, zeros)));
    let with_exponent = || {
        let (number, exponent) = bare.split_once('e')?;
        Some((number, usize::from(exponent.parse::<u8>().ok()?)))
    };
    let (number, zeros) = with_unit.or_else(with_exponent).unwrap_or((bare, 0));
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));

    // `1,5k` may be meant as one and a half, so a comma must be followed by three digits.
    let grouped = whole.split(',').skip(1).all(|group| group.len() == 3);
    let whole = whole.replace(',', "");
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    if !grouped || whole.is_empty() || !is_digits(&whole) || !is_digits(fraction) {
        return Err("write a whole number above 0, such as 500, 10k or 2M".into());
    }
    if zeros == 0 && fraction == "000" {
        return Err("its point may be a decimal mark or a thousands mark; leave it out".into());
    }
    let fraction = fraction.trim_end_matches('0');
    if fraction.len() > zeros {
        return Err("it is not a whole number".into());
    }
    match format!("{whole}{fraction:0<zeros$}").parse() {
        Ok(size) => NonZero::new(size).ok_or_else(|| "it must be at least 1".into()),
        Err(_) => Err("it is too large".into()),
    }
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn units_and_separators_are_read_exactly() {
        let sizes = [
            ("7", 7),
            ("1,000", 1000),
            ("10k", 10_000),
            ("10Kb", 10_000),
            ("100bp", 100),
            ("2M", 2_000_000),
            ("2.5M", 2_500_000),
            ("0.001k", 1),
            ("5.0", 5),
            ("1e+05", 100_000),
            ("2.5E3", 2500),
            ("3G", 3_000_000_000),
        ];
        for (text, size) in sizes {
            assert_eq!(parse(text), Ok(size), "{text}");
        }
    }

    #[test]
    fn anything_else_is_refused() {
        for text in [
            "", "k", "0", "0k", "-1", "1.5", "1.0001k", "1,5k", "1x", "1kk", "é", "1e-3", "1e",
            "1e3k", "10.000",
        ] {
            assert!(parse(text).is_err(), "{text}");
        }
        assert_eq!(parse("99999999999G"), Err("it is too large".into()));
    }
}
