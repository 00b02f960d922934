//! Suffix and LCP arrays, suffix-tree traversal and absent words.
