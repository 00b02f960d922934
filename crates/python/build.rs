//! Lets plain `cargo build` link the module on macOS, where Python's symbols come only at run time.

fn main() {
    pyo3_build_config::add_extension_module_link_args();
}
