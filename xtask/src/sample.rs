//! The sample genome in the repository, and its known answer.

use anyhow::{Result, ensure};

/// Phage lambda, relative to the workspace.
pub(crate) const PATH: &str = "samples/lambda.fa";

/// The start and end of its one record, and the length of its shortest absent words.
const ANSWER: [&str; 3] = ["0", "48502", "6"];

/// Checks what `isaw query` printed for the whole sample.
pub(crate) fn check_answer(output: &str) -> Result<()> {
    print!("{output}");
    let columns: Vec<&str> = output.trim_end().split('\t').collect();
    ensure!(
        columns.len() == 5 && columns[1..4] == ANSWER,
        "expected one row of {PATH}, with start, end and length {ANSWER:?}"
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::check_answer;

    #[test]
    fn only_the_known_length_passes() {
        assert!(check_answer("lambda\t0\t48502\t6\tACTAGT\n").is_ok());
        assert!(check_answer("lambda\t0\t48502\t5\tACTAG\n").is_err());
        assert!(check_answer("").is_err());
    }
}
