//! Bit vectors with rank and select, packed integers and Elias-Fano sequences.
