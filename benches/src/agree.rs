//! The check that a peer answers the same question as we do.

use std::fmt::Debug;

/// Stops the suite unless `peer` gave exactly our answers, and at least one.
#[track_caller]
pub fn assert_agree<T: PartialEq + Debug>(
    peer: &str,
    ours: impl IntoIterator<Item = T>,
    theirs: impl IntoIterator<Item = T>,
) {
    let (mut ours, mut theirs) = (ours.into_iter(), theirs.into_iter());
    for query in 0_usize.. {
        let (our_answer, their_answer) = (ours.next(), theirs.next());
        assert_eq!(
            our_answer, their_answer,
            "{peer} (right) disagrees on query {query}"
        );
        if our_answer.is_none() {
            assert!(query > 0, "no answer of {peer} was checked");
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::assert_agree;

    #[test]
    #[should_panic(expected = "disagrees on query 2")]
    fn a_missing_answer_is_a_disagreement() {
        assert_agree("peer", [1, 2, 3], [1, 2]);
    }

    #[test]
    #[should_panic(expected = "no answer")]
    fn an_empty_check_is_refused() {
        assert_agree::<u8>("peer", [], []);
    }
}
