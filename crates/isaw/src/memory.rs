//! How much more memory this process can get. Only Linux tells, so elsewhere nothing is refused.

use std::fs;
use std::path::Path;

use storage::fallible;

use crate::{Engine, Error};

/// A build smaller than this is not worth the dozen files that are read to check it.
const TRIVIAL: u64 = 8 << 20;

/// Refuses an engine that may need more than there is.
pub(crate) fn check(engine: Engine, needed: u64) -> Result<(), Error> {
    match available_if_short_of(needed) {
        Some(available) => Err(Error::TooLittleMemory {
            engine,
            needed,
            available,
        }),
        None => Ok(()),
    }
}

/// Refuses `needed` bytes that are not there. The system may grant memory that it lacks, and kill
/// the process that then uses it.
pub(crate) fn require(needed: u64) -> Result<(), Error> {
    available_if_short_of(needed).map_or(Ok(()), |_| Err(Error::OutOfMemory))
}

pub(crate) fn zeros<T: bytemuck::Zeroable>(len: u64) -> Result<Vec<T>, Error> {
    Ok(fallible::zeros(saturated(len))?)
}

pub(crate) fn room_for<T>(len: u64) -> Result<Vec<T>, Error> {
    Ok(fallible::with_capacity(saturated(len))?)
}

/// A length past the addresses becomes one that is sure to be refused.
pub(crate) fn saturated(len: u64) -> usize {
    usize::try_from(len).unwrap_or(usize::MAX)
}

fn available_if_short_of(needed: u64) -> Option<u64> {
    let available = (needed > TRIVIAL).then(|| available(Path::new("/")))?;
    available.filter(|&available| available < needed)
}

/// The least that the machine, the process's own limits and its control groups leave, in bytes.
fn available(root: &Path) -> Option<u64> {
    let read = |path: &str| fs::read_to_string(root.join(path)).unwrap_or_default();
    let machine = number_after("MemAvailable:", &read("proc/meminfo")).map(kibibytes);

    let (limits, status) = (read("proc/self/limits"), read("proc/self/status"));
    let own = [
        ("Max address space", "VmSize:"),
        ("Max data size", "VmData:"),
    ]
    .map(|(limit, used)| {
        let used = number_after(used, &status).map_or(0, kibibytes);
        Some(number_after(limit, &limits)?.saturating_sub(used))
    });

    let groups = read("proc/self/cgroup");
    let groups = groups.lines().map(|line| left_in_group(root, line));
    groups.chain(own).chain([machine]).flatten().min()
}

/// For a line `number:controllers:path`, the least that the group or one above it leaves. In a
/// container the path may not exist, and the top of the hierarchy is then the container's own group.
fn left_in_group(root: &Path, line: &str) -> Option<u64> {
    let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
    let (hierarchy, [limit, usage], cache) = if controllers.is_empty() {
        let files = ["memory.max", "memory.current"];
        ("sys/fs/cgroup", files, ["active_file ", "inactive_file "])
    } else if controllers.split(',').any(|name| name == "memory") {
        let files = ["memory.limit_in_bytes", "memory.usage_in_bytes"];
        (
            "sys/fs/cgroup/memory",
            files,
            ["total_active_file ", "total_inactive_file "],
        )
    } else {
        return None;
    };
    let left = |group: &Path| {
        let folder = root.join(hierarchy).join(group);
        let number = |file, key| number_after(key, &fs::read_to_string(folder.join(file)).ok()?);
        let limit = number(limit, "")?;
        // Cached files count as used, but give way.
        let cached = cache.map(|key| number("memory.stat", key).unwrap_or(0));
        let used = cached
            .into_iter()
            .fold(number(usage, "").unwrap_or(0), u64::saturating_sub);
        Some(limit.saturating_sub(used))
    };
    Path::new(path.trim_start_matches('/'))
        .ancestors()
        .filter_map(left)
        .min()
}

/// The number that follows `key` at the start of a line. `max` and `unlimited` give `None`.
fn number_after(key: &str, text: &str) -> Option<u64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(key))?;
    rest.split_whitespace().next()?.parse().ok()
}

fn kibibytes(count: u64) -> u64 {
    count.saturating_mul(1024)
}

#[cfg(test)]
mod tests {
    use super::*;

    const MACHINE: (&str, &str) = (
        "proc/meminfo",
        "MemTotal: 9000 kB\nMemAvailable:  8000 kB\n",
    );

    fn available_with(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (path, contents) in files {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, contents).unwrap();
        }
        available(root.path())
    }

    #[test]
    fn without_limits_it_is_what_the_machine_has_available() {
        assert_eq!(available_with(&[]), None);
        assert_eq!(available_with(&[MACHINE]), Some(8_192_000));
    }

    #[test]
    fn a_limit_on_a_parent_group_counts_and_its_cached_files_do_not() {
        let found = available_with(&[
            MACHINE,
            ("proc/self/cgroup", "0::/job/step\n"),
            ("sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("sys/fs/cgroup/job/memory.max", "5000\n"),
            ("sys/fs/cgroup/job/memory.current", "4000\n"),
            (
                "sys/fs/cgroup/job/memory.stat",
                "anon 9\ninactive_file 300\nactive_file 20\n",
            ),
        ]);
        assert_eq!(found, Some(1320));
    }

    #[test]
    fn a_container_in_a_version_1_group_sees_its_limit_at_the_top() {
        let found = available_with(&[
            MACHINE,
            (
                "proc/self/cgroup",
                "5:cpu:/other\n4:memory:/docker/1f\n0::/\n",
            ),
            ("sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n"),
            ("sys/fs/cgroup/memory/memory.usage_in_bytes", "2000\n"),
            (
                "sys/fs/cgroup/memory/memory.stat",
                "inactive_file 1\ntotal_inactive_file 500\n",
            ),
        ]);
        assert_eq!(found, Some(5500));
    }

    #[test]
    fn a_limit_on_address_space_counts_less_what_is_mapped() {
        let limits = "Max data size  unlimited  unlimited  bytes\n\
                      Max address space  50000  unlimited  bytes\n";
        let status = ("proc/self/status", "VmSize:\t  10 kB\nVmData:\t 4 kB\n");
        let found = available_with(&[MACHINE, ("proc/self/limits", limits), status]);
        assert_eq!(found, Some(39_760));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn more_than_any_machine_has_is_refused_in_favour_of_packed() {
        let message = check(Engine::Fusion, 1 << 60).unwrap_err().to_string();
        assert!(
            message.starts_with("the fusion engine may need"),
            "{message}"
        );
        assert!(message.ends_with("use the packed engine"), "{message}");
        assert!(check(Engine::Fusion, TRIVIAL + 1).is_ok());
    }
}
