//! What GDAL notes about a raster's first band: in a GeoTIFF's own tag, or in an `.aux.xml` file beside any raster.

use roxmltree::{Document, Node};

use crate::error::Result;
use crate::input::source::{Source, damaged};
use crate::input::{decode, files};
use crate::space::{Crs, is_marker};

#[derive(Default, PartialEq)]
pub struct GdalMetadata {
    pub nodata: Option<f64>,
    scale: Option<f64>,
    offset: Option<f64>,
    pub crs: Option<Crs>,
    /// As [`crate::space::Raster::new`] takes it.
    pub placement: Option<[f64; 6]>,
}

fn number(node: Node) -> Option<f64> {
    node.text()?.trim().replace(',', ".").parse().ok()
}

fn child<'a>(node: Node<'a, 'a>, name: &str) -> Option<Node<'a, 'a>> {
    node.children().find(|child| child.has_tag_name(name))
}

impl GdalMetadata {
    /// From the text of the GDAL_METADATA tag, which may be empty.
    pub fn in_tag(text: &str) -> Result<Self> {
        if !text.contains("role=") {
            return Ok(Self::default());
        }
        let document = Document::parse(text).map_err(|cause| damaged("GeoTIFF's metadata", cause))?;
        let item = |role: &str| {
            let is_it = |node: &Node| node.attribute("role") == Some(role) && node.attribute("sample") == Some("0");
            document.descendants().find(is_it).and_then(number)
        };
        Ok(Self { scale: item("scale"), offset: item("offset"), ..Self::default() })
    }

    /// From the `.aux.xml` file. One with only statistics is no input of the study, as a GIS rewrites it at will.
    pub fn beside(source: &Source) -> Result<Self> {
        let extension = format!("{}.aux.xml", files::extension(source.path));
        let Some(path) = source.folder.beside(source.path, &extension) else { return Ok(Self::default()) };
        let bytes = source.folder.peek(&path)?;
        let (text, _) = decode(&bytes, None).map_err(|error| error.in_file(&path))?;
        if text.trim().is_empty() {
            return Ok(Self::default());
        }
        let document = Document::parse(&text).map_err(|cause| damaged(".aux.xml file", cause).in_file(&path))?;
        let root = document.root_element();
        let is_first = |node: &Node| node.has_tag_name("PAMRasterBand") && node.attribute("band") == Some("1");
        let of_band = |name: &str| number(child(root.children().find(is_first)?, name)?);
        let text_of = |name: &str| child(root, name)?.text().map(str::trim).filter(|text| !text.is_empty());
        let terms = text_of("GeoTransform").into_iter().flat_map(|text| text.split(','));
        let found = Self {
            nodata: of_band("NoDataValue"),
            scale: of_band("Scale"),
            offset: of_band("Offset"),
            crs: text_of("SRS").map(Crs::stated),
            placement: match terms.map_while(|term| term.trim().parse().ok()).collect::<Vec<f64>>()[..] {
                [c, a, b, f, d, e] => Some([a, b, c, d, e, f]),
                _ => None,
            },
        };
        if found != Self::default() {
            source.folder.load(&path)?;
        }
        Ok(found)
    }

    /// These notes, and for what they leave out, the `others`.
    pub fn or(self, others: Self) -> Self {
        Self { scale: self.scale.or(others.scale), offset: self.offset.or(others.offset), ..self }
    }

    /// Turns stored values into real ones, and says what was done.
    pub fn apply(&self, values: &mut [f64]) -> Option<String> {
        if let Some(marker) = self.nodata {
            values.iter_mut().filter(|value| is_marker(**value, marker)).for_each(|value| *value = f64::NAN);
        }
        let (scale, offset) = (self.scale.unwrap_or(1.0), self.offset.unwrap_or(0.0));
        ((scale, offset) != (1.0, 0.0) && scale.is_normal() && offset.is_finite()).then(|| {
            values.iter_mut().for_each(|value| *value = *value * scale + offset);
            format!("stored values × {scale} + {offset}")
        })
    }
}
