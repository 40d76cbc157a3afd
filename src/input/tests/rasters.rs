//! What GDAL adds to a GeoTIFF's stored values: a scale, a mask, an `.aux.xml` file, and ZSTD.

use super::*;

/// An image of 2 × 2 cells: its tags beside size and place, and its one strip.
type Image<'a> = (&'a [(u16, u32)], &'a [u8]);

const BYTES: Image = (&[(258, 8), (259, 1), (262, 1)], &[10, 20, 30, 255]);

fn tiff(images: &[Image], metadata: &str) -> Vec<u8> {
    let (mut file, mut link) = (b"II*\0\0\0\0\0".to_vec(), 4);
    for (tags, strip) in images {
        let (at, text) = (file.len() as u32, format!("{metadata}\0"));
        file.extend([strip, text.as_bytes()].concat());
        let mut tags = [tags, &[(256, 2), (257, 2), (273, at), (278, 2), (279, strip.len() as u32)][..]].concat();
        tags.extend((!metadata.is_empty()).then_some((42112, at + strip.len() as u32)));
        tags.sort_unstable();
        let start = (file.len() as u32).to_le_bytes();
        file[link..link + 4].copy_from_slice(&start);
        file.extend((tags.len() as u16).to_le_bytes());
        for (tag, value) in tags {
            let (kind, count) = match tag {
                42112 => (2_u16, text.len() as u32),
                258..=262 => (3, 1),
                _ => (4, 1),
            };
            file.extend(
                [&tag.to_le_bytes()[..], &kind.to_le_bytes(), &count.to_le_bytes(), &value.to_le_bytes()].concat(),
            );
        }
        link = file.len();
        file.extend([0; 4]);
    }
    file
}

fn values(files: &[(&str, &[u8])]) -> String {
    format!("{:?}", raster(&written(files, &Options::default()).unwrap()).values())
}

#[test]
fn a_scale_and_an_offset_are_applied() {
    let items =
        r#"<Item name="OFFSET" sample="0" role="offset">1</Item><Item name="SCALE" sample="0" role="scale">0.5</Item>"#;
    assert_eq!(
        values(&[("a.tif", &tiff(&[BYTES], &format!("<GDALMetadata>{items}</GDALMetadata>")))]),
        "[6.0, 11.0, 16.0, 128.5]"
    );
}

#[test]
fn a_mask_inside_or_beside_the_file_leaves_cells_without_data() {
    let inside: Image = (&[(254, 4), (258, 1), (259, 1), (262, 4)], &[0b1100_0000, 0b1000_0000]);
    assert_eq!(values(&[("a.tif", &tiff(&[BYTES, inside], ""))]), "[10.0, 20.0, 30.0, NaN]");
    let beside = tiff(&[(BYTES.0, &[0, 255, 255, 255])], "");
    assert_eq!(values(&[("a.tif", &tiff(&[BYTES], "")), ("a.tif.msk", &beside)]), "[NaN, 20.0, 30.0, 255.0]");
}

#[test]
fn an_aux_file_gives_no_data_a_scale_and_a_place() {
    let band = "<PAMRasterBand band=\"1\"><NoDataValue>2.55E+02</NoDataValue><Scale>2</Scale></PAMRasterBand>";
    let aux = format!("<PAMDataset><GeoTransform>100, 10, 0, 500, 0, -10</GeoTransform>{band}</PAMDataset>");
    let files = [("a.tif", &tiff(&[BYTES], "")[..]), ("a.tif.aux.xml", aux.as_bytes())];
    assert_eq!(values(&files), "[20.0, 40.0, 60.0, NaN]");
    assert_eq!(raster(&written(&files, &Options::default()).unwrap()).centre(1, 0), [105.0, 485.0].into());
}

#[test]
fn zstd_is_read() {
    // One frame with one stored block.
    let frame = [0x28, 0xb5, 0x2f, 0xfd, 0x20, 4, 0x21, 0, 0, 1, 2, 3, 4];
    assert_eq!(
        values(&[("a.tif", &tiff(&[(&[(258, 8), (259, 50_000), (262, 1)], &frame)], ""))]),
        "[1.0, 2.0, 3.0, 4.0]"
    );
}
