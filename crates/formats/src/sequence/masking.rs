//! Where lower case can be read as breaks.

use isaw::{Alphabet, AlphabetKind};

use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Result};

/// Fails if lower case makes letters of its own, or may do so. `chosen` is the alphabet, unless that
/// is whatever occurs. It is for the other isaw crates, and is no stable interface.
///
/// # Errors
/// [`ErrorKind::Alphabet`].
pub fn check_can_mask(kind: AlphabetKind, chosen: Option<&Alphabet>) -> Result<()> {
    let is_lower = |&symbol: &u32| char::from_u32(symbol).is_some_and(char::is_lowercase);
    let reason = match (kind, chosen) {
        (AlphabetKind::Dna | AlphabetKind::Protein, _) => return Ok(()),
        (_, Some(alphabet)) if !alphabet.symbols().iter().any(is_lower) => return Ok(()),
        (_, Some(_)) => "the alphabet has lower-case letters".to_owned(),
        (_, None) => format!("it is read as {kind}"),
    };
    let cause = format!("lower case cannot be masked, since {reason}");
    Err(Error::new(ErrorKind::Alphabet, cause).with_advice(Advice::UnmaskOrChooseAlphabet))
}
