//! Predecessor among 10^7 values below 2^31.

#![allow(unsafe_code)]

use std::cell::LazyCell;

use harness::{Suite, TimedCase, random};
use mem_dbg::{MemSize, SizeFlags};
use rankselect::EliasFano;
use sux::dict::{EfSeqDict, EliasFanoBuilder};
use sux::traits::PredUnchecked;
use vers_vecs::EliasFanoVec;

use crate::{QUERIES, time_our_batch, time_ours, time_peer};

const LEN: usize = 10_000_000;
const BOUND: usize = 1 << 31;

struct Input {
    values: Vec<u64>,
    /// From the least value to the greatest, so that each has a predecessor.
    queries: Vec<usize>,
    ours: EliasFano,
}

impl Input {
    fn new(values: Vec<usize>, queries: Vec<usize>) -> Self {
        let mut values: Vec<u64> = values.into_iter().map(|value| value as u64).collect();
        values.sort_unstable();
        let (least, greatest) = (values[0] as usize, values[LEN - 1] as usize);
        Self {
            queries: queries
                .into_iter()
                .map(|q| q.clamp(least, greatest))
                .collect(),
            ours: EliasFano::new(&values).expect("the values are sorted"),
            values,
        }
    }

    fn random() -> Self {
        Self::new(
            random::positions(5, LEN, BOUND),
            random::positions(6, QUERIES, BOUND),
        )
    }

    /// Runs of 1000 consecutive values, which fill their buckets. The queries fall in the runs.
    fn clustered() -> Self {
        let starts = random::positions(7, LEN / 1000, BOUND - 1000);
        let values: Vec<usize> = starts
            .iter()
            .flat_map(|&start| start..start + 1000)
            .collect();
        let queries = random::positions(8, QUERIES, LEN)
            .into_iter()
            .map(|i| values[i])
            .collect();
        Self::new(values, queries)
    }

    /// One huge value puts all the others in a single bucket, which is the worst case.
    fn one_bucket() -> Self {
        let mut values = random::positions(5, LEN, BOUND);
        values[0] = usize::MAX / 2;
        Self::new(values, random::positions(6, QUERIES / 10, BOUND))
    }

    /// Clusters within clusters, seven deep, at scales 2^8 apart. The queries fall on the values.
    fn nested() -> Self {
        let offsets = random::positions(9, LEN, 1 << 7);
        let value = |index: usize| {
            let digit = |level: u32| (index / 10_usize.pow(level) % 10) << (8 * level + 7);
            (0..7).map(digit).sum::<usize>() + offsets[index]
        };
        let queries = random::positions(10, QUERIES, LEN).into_iter().map(value);
        Self::new((0..LEN).map(value).collect(), queries.collect())
    }

    fn predecessor(&self, value: usize) -> Option<usize> {
        self.ours
            .predecessor(value as u64)
            .map(|found| found as usize)
    }

    fn sux(&self) -> EfSeqDict {
        let mut builder = EliasFanoBuilder::new(LEN, self.values[LEN - 1] as usize);
        self.values
            .iter()
            .for_each(|&value| builder.push(value as usize));
        builder.build_with_seq_and_dict()
    }

    fn time_sux(&self, case: &TimedCase<'_>) {
        if case.wants_peers() {
            let sux = self.sux();
            // SAFETY: every query lies between the least value and the greatest.
            let peer = |q: usize| unsafe { sux.pred_unchecked::<false>(q).1 };
            time_peer(
                case,
                "sux EfSeqDict",
                &self.queries,
                |q| self.predecessor(q),
                peer,
            );
        }
    }

    fn time_single(&self, case: &TimedCase<'_>) {
        time_ours(case, &self.queries, |q| self.predecessor(q));
    }
}

pub(crate) fn run(suite: &Suite) {
    let input = LazyCell::new(Input::random);
    suite.figure("elias-fano-space/10^7", "bits", |case| {
        let per_value = |bytes: usize| 8.0 * bytes as f64 / LEN as f64;
        case.ours(per_value(
            input.ours.size_in_bytes() + size_of_val(&input.ours),
        ));
        if case.wants_peers() {
            let bytes = input.sux().mem_size(SizeFlags::default());
            case.peer("sux EfSeqDict", per_value(bytes));
        }
    });
    suite.time("predecessor/10^7", |case| {
        input.time_single(case);
        input.time_sux(case);
    });
    suite.time("predecessor-batch/10^7", |case| {
        let ours = &input.ours;
        let queries: Vec<u64> = input.queries.iter().map(|&q| q as u64).collect();
        time_our_batch(
            case,
            &queries,
            |q| ours.predecessor(q),
            |q, a| ours.predecessor_batch(q, a),
        );
        input.time_sux(case);
    });
    suite.time("predecessor-vs-vers/10^7", |case| {
        input.time_single(case);
        if case.wants_peers() {
            let vers = EliasFanoVec::from_slice(&input.values);
            let peer = |q| vers.predecessor_unchecked(q as u64) as usize;
            time_peer(
                case,
                "vers-vecs EliasFanoVec",
                &input.queries,
                |q| input.predecessor(q),
                peer,
            );
        }
    });
    // sux would scan millions of values a query, so no peer is timed.
    let alone = suite.without_peers();
    alone.time("predecessor-one-bucket/10^7", |case| {
        Input::one_bucket().time_single(case)
    });
    alone.time("predecessor-nested/10^7", |case| {
        Input::nested().time_single(case)
    });
    suite.time("predecessor-clustered/10^7", |case| {
        let input = Input::clustered();
        input.time_single(case);
        input.time_sux(case);
    });
}
