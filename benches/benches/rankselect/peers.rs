//! The peers' bit vectors, each built when a case first needs it.

#![allow(unsafe_code)]

use std::cell::OnceCell;

use bitm::{CombinedSampling, Rank as _, RankSelect101111, Select as _, Select0 as _};
use dyn_size_of::GetSize;
use harness::{TimedCase, assert_agree};
use mem_dbg::{MemSize, SizeFlags};
use quadrank::{BiRank16, BiRanker};
use qwt::{RSWide, RankBin, SelectBin};
use sux::bits::BitVec;
use sux::rank_sel::{Rank9, RankSmall, SelectAdapt, SelectSmall, SelectZeroSmall};
use sux::traits::{RankUnchecked, SelectUnchecked, SelectZeroUnchecked};
use vers_vecs::RsVec;

use crate::inputs::Input;
use crate::{CHECKED, time_peer};

type Bitm<Words> = RankSelect101111<CombinedSampling, CombinedSampling, Words>;
/// The variant that sux recommends, whose counters take 3.1%.
type SuxSmall<Words> = RankSmall<64, 1, 11, BitVec<Words>>;

/// How many queries ahead a peer prefetches.
const AHEAD: usize = 32;

#[derive(Clone, Copy)]
pub(crate) enum Peer {
    Bitm,
    Qwt,
    Sux,
    SuxSmall,
    Quadrank,
    Vers,
}

pub(crate) struct Peers<'a> {
    input: &'a Input,
    bitm: OnceCell<Bitm<&'a [u64]>>,
    qwt: OnceCell<RSWide>,
    quadrank: OnceCell<BiRank16>,
    vers: OnceCell<RsVec>,
}

impl<'a> Peers<'a> {
    pub(crate) fn new(input: &'a Input) -> Self {
        Self {
            input,
            bitm: OnceCell::new(),
            qwt: OnceCell::new(),
            quadrank: OnceCell::new(),
            vers: OnceCell::new(),
        }
    }

    fn bitm(&self) -> &Bitm<&'a [u64]> {
        self.bitm.get_or_init(|| self.input.words().into())
    }

    fn qwt(&self) -> &RSWide {
        let bits =
            || qwt::BitVectorMut::from_packed_data(self.input.words(), self.input.ours.len());
        self.qwt.get_or_init(|| RSWide::new(bits().into()))
    }

    fn quadrank(&self) -> &BiRank16 {
        self.quadrank
            .get_or_init(|| BiRank16::new_packed(self.input.words()))
    }

    fn vers(&self) -> &RsVec {
        let bits = || vers_vecs::BitVec::from_limbs(self.input.words());
        self.vers.get_or_init(|| RsVec::from_bit_vec(bits()))
    }

    fn sux_bits(&self) -> BitVec<&'a [u64]> {
        // SAFETY: the words hold exactly this many bits.
        unsafe { BitVec::from_raw_parts(self.input.words(), self.input.ours.len()) }
    }

    fn rank9(&self) -> Rank9<BitVec<&'a [u64]>> {
        Rank9::new(self.sux_bits())
    }

    fn sux_small(&self) -> SuxSmall<&'a [u64]> {
        SuxSmall::new(self.sux_bits())
    }

    /// The size of `RankSmall` with both selects, its bits included.
    pub(crate) fn sux_small_size_in_bytes(&self) -> usize {
        let both = SelectSmall::new(SelectZeroSmall::new(self.sux_small()));
        both.mem_size(SizeFlags::default()) + size_of_val(self.input.words())
    }

    /// The size of bitm with both selects, its bits included.
    pub(crate) fn bitm_size_in_bytes(&self) -> usize {
        Bitm::<Box<[u64]>>::build(self.input.words().into())
            .0
            .size_bytes()
    }

    pub(crate) fn time_rank(&self, case: &TimedCase<'_>, peer: Peer, queries: &[usize]) {
        assert!(queries.iter().all(|&q| q < self.input.ours.len()));
        let ours = |q| self.input.ours.rank1(q);
        // SAFETY: every position is in bounds, as asserted.
        unsafe {
            match peer {
                Peer::Bitm => {
                    let bits = self.bitm();
                    time_peer(case, "bitm", queries, ours, |q| bits.rank_unchecked(q));
                }
                Peer::Qwt => {
                    let bits = self.qwt();
                    time_peer(case, "qwt RSWide", queries, ours, |q| {
                        bits.rank1_unchecked(q)
                    });
                }
                Peer::Sux => {
                    let bits = self.rank9();
                    time_peer(case, "sux Rank9", queries, ours, |q| bits.rank_unchecked(q));
                }
                Peer::SuxSmall => {
                    let bits = self.sux_small();
                    time_peer(case, "sux RankSmall", queries, ours, |q| {
                        bits.rank_unchecked(q)
                    });
                }
                Peer::Quadrank => {
                    let bits = self.quadrank();
                    let rank = |q| bits.rank_unchecked(q) as usize;
                    time_peer(case, "quadrank BiRank16", queries, ours, rank);
                }
                Peer::Vers => {
                    let bits = self.vers();
                    time_peer(case, "vers-vecs RsVec", queries, ours, |q| bits.rank1(q));
                }
            }
        }
    }

    /// Times a peer's rank with its own prefetch call, which is its way to answer a batch.
    pub(crate) fn time_prefetched_rank(&self, case: &TimedCase<'_>, peer: Peer, queries: &[usize]) {
        assert!(queries.iter().all(|&q| q < self.input.ours.len()));
        // SAFETY: every position is in bounds, as asserted.
        unsafe {
            match peer {
                Peer::Bitm => {
                    let bits = self.bitm();
                    self.time_ahead(
                        case,
                        "bitm",
                        queries,
                        |q| bits.prefetch(q),
                        |q| bits.rank_unchecked(q),
                    );
                }
                Peer::Qwt => {
                    let bits = self.qwt();
                    self.time_ahead(
                        case,
                        "qwt RSWide",
                        queries,
                        |q| bits.prefetch(q),
                        |q| bits.rank1_unchecked(q),
                    );
                }
                Peer::Sux => {
                    let bits = self.rank9();
                    self.time_ahead(
                        case,
                        "sux Rank9",
                        queries,
                        |q| bits.prefetch(q),
                        |q| bits.rank_unchecked(q),
                    );
                }
                Peer::Quadrank => {
                    let bits = self.quadrank();
                    let rank = |q| bits.rank_unchecked(q) as usize;
                    self.time_ahead(
                        case,
                        "quadrank BiRank16",
                        queries,
                        |q| bits.prefetch(q),
                        rank,
                    );
                }
                Peer::SuxSmall | Peer::Vers => unreachable!("they have no prefetch"),
            }
        }
    }

    fn time_ahead(
        &self,
        case: &TimedCase<'_>,
        name: &str,
        queries: &[usize],
        prefetch: impl Fn(usize),
        rank: impl Fn(usize) -> usize,
    ) {
        let name = &format!("{name}, prefetched");
        let answers = || {
            queries.iter().enumerate().map(|(index, &position)| {
                if let Some(&later) = queries.get(index + AHEAD) {
                    prefetch(later);
                }
                rank(position)
            })
        };
        let ours = queries.iter().map(|&q| self.input.ours.rank1(q));
        assert_agree(name, ours.take(CHECKED), answers().map(Some).take(CHECKED));
        case.peer(name, queries.len(), || {
            answers().fold(0, usize::wrapping_add)
        });
    }

    pub(crate) fn time_select1(&self, case: &TimedCase<'_>, peer: Peer, queries: &[usize]) {
        assert!(queries.iter().all(|&q| q < self.input.ours.count_ones()));
        let ours = |q| self.input.ours.select1(q);
        // SAFETY: there is a one of every rank, as asserted.
        unsafe {
            match peer {
                Peer::Bitm => {
                    let bits = self.bitm();
                    time_peer(case, "bitm", queries, ours, |q| bits.select_unchecked(q));
                }
                Peer::Qwt => {
                    let bits = self.qwt();
                    time_peer(case, "qwt RSWide", queries, ours, |q| {
                        bits.select1_unchecked(q)
                    });
                }
                Peer::Sux => {
                    let bits = SelectAdapt::new(self.rank9());
                    time_peer(case, "sux SelectAdapt", queries, ours, |q| {
                        bits.select_unchecked(q)
                    });
                }
                Peer::SuxSmall => {
                    let bits = SelectSmall::new(self.sux_small());
                    time_peer(case, "sux SelectSmall", queries, ours, |q| {
                        bits.select_unchecked(q)
                    });
                }
                Peer::Vers => {
                    let bits = self.vers();
                    time_peer(case, "vers-vecs RsVec", queries, ours, |q| bits.select1(q));
                }
                Peer::Quadrank => unreachable!("quadrank has no select"),
            }
        }
    }

    /// Times the small peers.
    pub(crate) fn time_select0(&self, case: &TimedCase<'_>, queries: &[usize]) {
        assert!(queries.iter().all(|&q| q < self.input.ours.count_zeros()));
        let (ours, bitm, qwt) = (|q| self.input.ours.select0(q), self.bitm(), self.qwt());
        let sux = SelectZeroSmall::new(self.sux_small());
        // SAFETY: there is a zero of every rank, as asserted.
        unsafe {
            time_peer(case, "sux SelectZeroSmall", queries, ours, |q| {
                sux.select_zero_unchecked(q)
            });
            time_peer(case, "bitm", queries, ours, |q| bitm.select0_unchecked(q));
            time_peer(case, "qwt RSWide", queries, ours, |q| {
                qwt.select0_unchecked(q)
            });
        }
    }
}
