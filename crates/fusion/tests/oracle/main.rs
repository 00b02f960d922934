//! Every structure against a plain sorted slice or a `BTreeSet`.

mod dynamic;
mod forests;
mod keys;
mod static_tree;
mod succinct;
