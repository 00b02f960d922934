//! The paper's own examples and bounds. `tests/engines.rs` holds the engines to the oracle.

mod bounds;
mod constant_time;
mod examples;

use super::*;
use crate::{Alphabet, Engine, Index, TextBuilder};

#[test]
fn each_engine_refuses_before_it_starts() {
    let mut builder = TextBuilder::new(Alphabet::dna());
    builder.push_breaks(1_000_000_000).unwrap();
    let text = builder.build();
    let options = Options::default()
        .strands(Strands::Both)
        .progress(|_, _| panic!("it started"));
    for &engine in Engine::ALL
        .iter()
        .filter(|&&engine| engine != Engine::Packed)
    {
        let refused = Index::build(text.clone(), &options.clone().engine(engine));
        assert!(matches!(refused, Err(Error::TextTooLong { .. })));
    }
}

#[test]
fn no_engine_outgrows_the_size_that_its_memory_check_assumes() {
    fn check<S: Search>(text: &Text) {
        let engine = Paper::<S>::build(text, &Options::default()).unwrap();
        let levels = engine.whole_text.len - 1;
        let per_word = 10 * text.alphabet().len().pow(levels as u32);
        assert!(engine.size_in_bytes() <= text.len() * S::bits_a_position(levels) / 8 + per_word);
    }
    for (letters, order, turns) in [(2, 13, 9), (4, 6, 20), (20, 2, 200)] {
        let text = crate::oracle::Sample::de_bruijn_cycle(letters, order, turns).to_text();
        check::<RmqSearch>(&text);
        check::<FusionSearch>(&text);
        check::<FragmentSearch>(&text);
        check::<SuccinctSearch>(&text);
        check::<LinearSearch>(&text);
    }
}

#[test]
fn a_text_past_the_width_of_positions_is_refused_in_favour_of_packed() {
    let options = Options::default().engine(Engine::Linear);
    let needed = Paper::<LinearSearch>::memory_needed;
    for (strands, limit) in [(Strands::One, 2_000_000_000), (Strands::Both, 999_999_999)] {
        let options = options.clone().strands(strands);
        assert!(needed(limit, 4, &options).is_ok());
        for len in [limit + 1, 1 << 31, (1 << 32) - 1, 1 << 32, (1 << 32) + 1] {
            let message = format!(
                "the linear engine takes at most {limit} positions, and this text has {len}; \
                 use the packed engine"
            );
            assert_eq!(needed(len, 4, &options).unwrap_err().to_string(), message);
        }
    }
}
