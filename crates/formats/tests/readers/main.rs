//! The readers, through their public interface. Every input is also read a few bytes at a time.

mod alphabets;
mod bed;
mod disguises;
mod entries;
mod gff;
mod guesses;
mod layers;
mod masking;
mod pieces;
mod regions;
mod sequences;
mod strands;
mod support;
mod titles;
mod two_bit;
mod vcf;
