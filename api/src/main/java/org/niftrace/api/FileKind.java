package org.niftrace.api;

import java.nio.file.Path;
import org.niftrace.core.internal.io.InputFiles;

/** The kind of a file, judged by its extension alone. Later releases may add kinds. */
public enum FileKind {
    /** A scene file: {@code .json}. */
    SCENE,
    /** A {@link Model}. */
    MODEL,
    /** {@link VisibleSets}. */
    VISIBLE_SETS,
    /** A {@link PvsNetwork}. */
    PVS_NETWORK,
    /** A linear image that can hold {@link Aov} layers and partial renders: {@code .exr}. */
    LAYERED_IMAGE,
    /** Another image that is never tone-mapped: {@code .hdr} or {@code .pfm}. */
    LINEAR_IMAGE,
    /** Any other, such as a mesh or a PNG file. */
    OTHER;

    public static FileKind of(Path file) {
        return switch (InputFiles.extension(file)) {
            case Model.EXTENSION -> MODEL;
            case "pvs" -> VISIBLE_SETS;
            case "npv" -> PVS_NETWORK;
            case "exr" -> LAYERED_IMAGE;
            case "hdr", "pfm" -> LINEAR_IMAGE;
            case "json" -> SCENE;
            default -> OTHER;
        };
    }
}
