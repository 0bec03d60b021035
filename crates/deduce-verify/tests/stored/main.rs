//! Trees given as functions, their stored forms, and their replay.

mod files;
mod games;
mod paper;
mod rejections;
