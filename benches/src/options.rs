//! The command line of a suite's executable.

use std::path::PathBuf;

#[derive(Debug, Default)]
pub(crate) struct Options {
    pub(crate) quick: bool,
    pub(crate) skip_ours: bool,
    pub(crate) skip_peers: bool,
    /// Whether `cargo xtask bench` says when to measure.
    pub(crate) turns: bool,
    /// Where a run without turns writes its measurements, one JSON object a line.
    pub(crate) output: Option<PathBuf>,
    filters: Vec<String>,
}

impl Options {
    pub(crate) fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Self, String> {
        let mut options = Self::default();
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "--quick" => options.quick = true,
                "--ours" => options.skip_peers = true,
                "--peers" => options.skip_ours = true,
                "--turns" => options.turns = true,
                "--output" => {
                    options.output = Some(arguments.next().ok_or("--output needs a file")?.into());
                }
                // `cargo bench` passes this to every executable.
                "--bench" => {}
                flag if flag.starts_with("--") => return Err(format!("unknown flag {flag}")),
                _ => options.filters.push(argument),
            }
        }
        Ok(options)
    }

    pub(crate) fn selects(&self, case: &str) -> bool {
        // No regular expressions: case names are full of `^`, as in `10^4`.
        let anchored = format!("^{case}$");
        self.filters.is_empty()
            || self
                .filters
                .iter()
                .any(|filter| match filter.starts_with('^') {
                    true => anchored.starts_with(filter),
                    false => anchored.contains(filter),
                })
    }
}

#[cfg(test)]
mod tests {
    use super::Options;

    fn selects(filters: &[&str], case: &str) -> bool {
        let arguments = filters.iter().map(|filter| filter.to_string());
        Options::parse(arguments).unwrap().selects(case)
    }

    #[test]
    fn a_filter_is_a_substring_that_may_be_tied_to_an_end() {
        assert!(selects(&[], "rank/2^20"));
        assert!(selects(&["select", "2^20"], "rank/2^20"));
        assert!(selects(&["^rank", "x"], "rank/2^20"));
        assert!(!selects(&["^batch"], "rank-batch/2^20"));
        assert!(selects(&["batch/30$"], "batch/30"));
        assert!(!selects(&["batch/30$"], "batch/300"));
    }
}
