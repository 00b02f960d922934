//! The examples that end each page of `--help`.

pub(super) const ISAW: &str = "\
Examples:
  # A shortest word that a region lacks, with no set-up
  isaw query genome.fa.gz chr1:1-5000
  # Index once, and then ask about any number of ranges
  isaw build genome.fa.gz -o genome.isaw
  isaw query genome.isaw --bed peaks.bed

Rows have BED coordinates: from 0, with the end excluded.
The exit status is 0 on success, 1 for bad input and 2 for a wrong call.";

pub(super) const BUILD: &str = "\
Examples:
  isaw build genome.fa.gz -o genome.isaw
  # Several files in one index, with a word and its reverse complement as one
  isaw build chr1.fa chr2.fa --strands both -o both.isaw";

pub(super) const QUERY: &str = "\
Examples:
  isaw query genome.isaw chr1:1,000-2,000
  isaw query genome.isaw --bed peaks.bed --skip-missing
  # Every shortest word that the whole genome lacks on both strands
  isaw query genome.fa.gz --pooled --all --strands both
  # How many words of 8 letters each record lacks
  isaw query genome.isaw --length 8 --count
  # Each gene as it is transcribed, without the masked repeats
  isaw query genome.fa.gz --bed genes.gff3 --stranded --mask-lower
  # Words of only the characters that a passage has
  isaw query novel.txt 1-5000 --local";

pub(super) const WINDOWS: &str = "\
Examples:
  isaw windows genome.isaw --size 10k --track absent > lengths.bedgraph
  isaw windows genome.isaw chr20 --size 100k --step 10k --words --plot chr20.svg";

pub(super) const FRAGMENTS: &str = "\
Examples:
  # The tightest stretches of chr1 that hold all 4,096 words of 6 letters
  isaw fragments genome.isaw chr1 --length 6";

pub(super) const MAW: &str = "\
Examples:
  isaw maw genome.fa.gz --pooled --min 9 --max 12
  # How many there are of each length
  isaw maw genome.isaw chr1:1-100,000 --count
  isaw maw genome.fa.gz --pooled --strands both --count --memory 3G";

pub(super) const AVOIDED: &str = "\
Examples:
  isaw avoided genome.fa.gz --pooled --strands both --header
  # Restriction sites are rare, but seldom absent
  isaw avoided genome.fa.gz --min 6 --max 6 --threshold 10 --plot avoided.svg
  # The absent words that a Markov chain of order 2 would expect
  isaw avoided genome.fa.gz --pooled --absent --order 2 --max 10";

pub(super) const DISTANCE: &str = "\
Examples:
  isaw distance a.fa b.fa c.fa.gz --header --tree tree.nwk --plot tree.svg
  # One file with a record for each genome
  isaw distance mitochondria.fa --circular --measure lw --format phylip";

pub(super) const INFO: &str = "\
Examples:
  isaw info genome.isaw
  isaw info proteins.fa.gz --format jsonl";

pub(super) const VERIFY: &str = "\
Examples:
  isaw verify genome.isaw";

pub(super) const COMPLETIONS: &str = "\
Examples:
  isaw completions bash > ~/.local/share/bash-completion/completions/isaw
  isaw completions fish > ~/.config/fish/completions/isaw.fish";

pub(super) const MAN: &str = "\
Examples:
  isaw man | man -l -
  isaw man > ~/.local/share/man/man1/isaw.1";

pub(super) const SPECIFIC: &str = "\
Examples:
  # The shortest words of a virus that its host lacks
  isaw specific virus.fa --against human.fa.gz --strands both --shortest
  # Stretches for PCR: all strains have each word of 22 letters, and no other genome comes near
  isaw specific a.fa --in-all b.fa c.fa --against-from others.txt --strands both --length 22 --mismatches 1 --min-span 100 --format fasta
  # The words that reads lack, but for their errors
  isaw specific virus.fa --against reads.fq.gz --strands both --length 31 --min-count 3
  isaw specific strain.fa --against other.fa --strands both --count --plot strain.svg";

pub(super) const WORDS: &str = "\
Examples:
  isaw words human.fa.gz --length 14 --strands both -o human.words
  # Join the sets of separate jobs, and list the words that no genome has
  isaw words --files-from sets.txt --length 14 -o all.words
  isaw query all.words --all
  # What this set lacks is at least two substitutions from any word of the genome
  isaw words human.fa.gz --length 16 --mismatches 1 --strands both -o near.words";

pub(super) const VARIANTS: &str = "\
Examples:
  isaw variants genome.isaw --vcf tumour.vcf.gz --length 13 --strands both
  # How many words each allele creates that a set of healthy genomes lacks too
  isaw variants genome.isaw --vcf tumour.vcf.gz --length 16 --against healthy.words --count
  # One person's alleles, each with its neighbours, less the words of their normal's reads
  isaw variants genome.isaw --vcf calls.vcf.gz --sample P1 --pass --haplotypes --length 24 --against normal.fq.gz --min-count 2
  isaw variants genome.isaw --all-snvs --bed exons.bed --length 13 --strands both";

pub(super) const SCREEN: &str = "\
Examples:
  isaw screen probes.fa --in reads.fq.gz
  # For each allele, how many of its words the reads have, and the reads that hold any
  isaw variants genome.isaw --vcf tumour.vcf.gz --length 16 --strands both > neomers.tsv
  isaw screen neomers.tsv --in blood_1.fq.gz blood_2.fq.gz --paired --by-label
  # Save the reads that hold at least 5 words of a virus
  isaw screen virus.tsv --in reads.fq.gz --min-hits 5 --matched virus.fq.gz";
