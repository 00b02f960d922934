//! `cargo xtask data`: real sequences, taken from the example files of Debian packages.

use std::{
    fs::{self, File},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};

use crate::{
    debian,
    shell::{self, Run, Scratch},
};

/// Each package with its files: our name for one, and the end of its path in the package.
const PACKAGES: [(&str, &[(&str, &str)]); 7] = [
    (
        "bowtie2-examples",
        &[
            ("lambda.fa.gz", "reference/lambda_virus.fa.gz"),
            ("reads.fq.gz", "reads/reads_1.fq.gz"),
        ],
    ),
    (
        "ragout-examples",
        &[
            ("k12.fa.gz", "E.Coli/references/MG1655-K12.fasta.gz"),
            ("aureus-col.fa.gz", "S.Aureus/references/COL.fasta.gz"),
            (
                "aureus-usa300.fa.gz",
                "S.Aureus/references/USA300_FPR3757.fasta.gz",
            ),
            ("aureus-n315.fa.gz", "S.Aureus/references/N315.fasta.gz"),
            ("aureus-rf122.fa.gz", "S.Aureus/references/RF122.fasta.gz"),
        ],
    ),
    (
        "sibelia-examples",
        &[
            (
                "aureus-nctc8325.fa.gz",
                "Staphylococcus_aureus/NCTC8325.fasta.gz",
            ),
            (
                "aureus-several.fa.gz",
                "Staphylococcus_aureus/Staphylococcus.fasta.gz",
            ),
        ],
    ),
    ("vt-examples", &[("chr20.fa.gz", "ref/20.fa.gz")]),
    (
        "mmseqs2-examples",
        &[("proteins.fa.gz", "example-data/DB.fasta.gz")],
    ),
    (
        "shapeit4-example",
        &[("variants.vcf.gz", "test/reference.vcf.gz")],
    ),
    (
        "chromhmm-example",
        &[("cpg-islands.bed.gz", "COORDS/hg19/CpGIsland.hg19.bed.gz")],
    ),
];

pub(crate) fn run() -> Result<()> {
    let data = shell::data_folder();
    // Files are made in a scratch folder and renamed, so one that exists is whole.
    for (package, files) in PACKAGES {
        if files.iter().all(|(name, _)| data.join(name).is_file()) {
            continue;
        }
        require_debian_tools()?;
        let scratch = Scratch::new_in(&data)?;
        debian::unpack(&[package], scratch.path())?;
        for (name, ending) in files {
            let path = find(scratch.path(), ending)?
                .with_context(|| format!("{package} holds no {ending}"))?;
            fs::rename(path, data.join(name))?;
        }
    }

    let uncompressed = data.join("chr20.fa");
    if !uncompressed.is_file() {
        let scratch = Scratch::new_in(&data)?;
        let partial = scratch.path().join("chr20.fa");
        shell::command("gzip")
            .arg("-dc")
            .arg(data.join("chr20.fa.gz"))
            .stdout(File::create(&partial)?)
            .run()?;
        fs::rename(partial, uncompressed)?;
    }
    eprintln!("the data is in {}", data.display());
    Ok(())
}

fn require_debian_tools() -> Result<()> {
    ensure!(
        debian::is_available(),
        "the data comes from Debian packages, and this system lacks apt-get or dpkg.\n\
         The benchmarks run without it: on seeded random text, or on a genome of yours with \
         `cargo xtask bench --fasta FILE`"
    );
    Ok(())
}

fn find(folder: &Path, ending: &str) -> Result<Option<PathBuf>> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (path, kind) = (entry.path(), entry.file_type()?);
        if kind.is_file() && path.ends_with(ending) {
            return Ok(Some(path));
        }
        if kind.is_dir()
            && let Some(found) = find(&path, ending)?
        {
            return Ok(Some(found));
        }
    }
    Ok(None)
}
