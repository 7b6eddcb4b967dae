// The files of a release that are not the study's own. Every run needs these names, and none should load a schema.
export const MANIFEST_FILE = "manifest.json";
/** Only an export has these two. */
export const CRATE_FILE = "ro-crate-metadata.json";
export const SUMS_FILE = "SHA256SUMS";
