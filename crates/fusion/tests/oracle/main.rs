//! Every structure against a plain sorted slice or a `BTreeSet`.

mod forests;
mod keys;
mod succinct;
