//! One module a command. Each offers `command`, its arguments, and `main`.

#[cfg(any(feature = "ctangle", feature = "cweave"))]
pub mod cweb;
#[cfg(feature = "etex")]
pub mod etex;
#[cfg(feature = "gsftopk")]
pub mod gsftopk;
#[cfg(feature = "notangle")]
pub mod notangle;
#[cfg(feature = "tangle")]
pub mod tangle;
#[cfg(feature = "texware")]
pub mod texware;
#[cfg(feature = "weave")]
pub mod weave;
#[cfg(feature = "build")]
pub mod webware;

/// The arguments of every installed command, for manual pages and completions.
pub fn all() -> Vec<clap::Command> {
    vec![
        #[cfg(feature = "project")]
        webware::command(),
        #[cfg(feature = "tangle")]
        tangle::command(),
        #[cfg(feature = "weave")]
        weave::command(),
        #[cfg(feature = "ctangle")]
        cweb::ctangle::command(),
        #[cfg(feature = "cweave")]
        cweb::cweave::command(),
        #[cfg(feature = "notangle")]
        notangle::command(),
        #[cfg(feature = "texware")]
        texware::dvitype::command(),
        #[cfg(feature = "texware")]
        texware::gftype::command(),
        #[cfg(feature = "texware")]
        texware::gftopk::command(),
        #[cfg(feature = "texware")]
        texware::pktype::command(),
        #[cfg(feature = "texware")]
        texware::pktogf::command(),
        #[cfg(feature = "gsftopk")]
        gsftopk::command(),
        #[cfg(feature = "etex")]
        etex::command(),
        #[cfg(feature = "etex")]
        etex::command().name("einitex").about("Run etex with --ini, to make a format"),
        #[cfg(feature = "etex")]
        etex::command().name("evirtex").about("Run etex, with a format that is already made"),
    ]
}
