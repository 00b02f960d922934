//! Tolerant streaming readers for FASTA, FASTQ, plain text, BED and regions.
