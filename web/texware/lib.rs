//! TeX's file formats (TFM, DVI, GF, PK), their tools, and Kpathsea's path search.
include!(concat!(env!("OUT_DIR"), "/lib.rs"));
