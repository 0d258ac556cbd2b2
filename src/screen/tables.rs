//! What cells refer to.

use super::cluster::Clusters;
use super::style::Styles;

/// The styles and clusters that do not fit in a cell.
#[derive(Default)]
pub struct Tables {
    pub styles: Styles,
    pub clusters: Clusters,
}
