//! The picture that `--plot` asks for.
