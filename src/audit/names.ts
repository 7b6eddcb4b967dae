// The files of a release that are not the study's own, and its formats. Every run needs these, and none should load a schema.
export const MANIFEST_FILE = "manifest.json";
/** Only an export has these two. */
export const CRATE_FILE = "ro-crate-metadata.json";
export const SUMS_FILE = "SHA256SUMS";

/** Format 2 adds `withheld`. Only a release that has such files needs it, so older versions can read the others. */
export const RELEASE_FORMATS = [1, 2] as const;
