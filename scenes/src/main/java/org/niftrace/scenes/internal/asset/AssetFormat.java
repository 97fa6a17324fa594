package org.niftrace.scenes.internal.asset;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.LoadOptions;
import org.niftrace.core.scene.Paging;
import org.niftrace.core.scene.Scene;
import org.niftrace.formats.internal.assimp.AssimpReader;
import org.niftrace.formats.internal.gltf.GltfReader;
import org.niftrace.formats.internal.obj.ObjReader;
import org.niftrace.formats.internal.obj.StreamedObj;
import org.niftrace.formats.internal.ply.PlyReader;
import org.niftrace.formats.internal.ply.StreamedPly;
import org.niftrace.formats.internal.spill.StreamedFormat;
import org.niftrace.formats.internal.splat.DotSplatReader;
import org.niftrace.formats.internal.splat.SogReader;
import org.niftrace.formats.internal.splat.SpzReader;
import org.niftrace.formats.internal.stl.StlReader;
import org.niftrace.formats.internal.stl.StreamedStl;
import org.niftrace.formats.internal.threemf.ThreeMfReader;
import org.niftrace.scenes.internal.mesh.NifmeshFile;
import org.niftrace.scenes.internal.paging.MeshPager;

/** The formats that hold geometry. This is the one place that goes from a file's extension to its reader. */
public enum AssetFormat {
    NIF((file, listener) -> sceneOf(Instance.of(MeshlessObjects.read(file)))),
    NIFMESH((file, listener) -> sceneOf(Instance.of(NifmeshFile.read(file, listener)))),
    OBJ((file, listener) -> sceneOf(ObjReader.read(file, listener))),
    PLY((file, listener) -> sceneOf(PlyReader.read(file, listener))),
    GLTF(GltfReader::read),
    GLB(GltfReader::read),
    STL((file, listener) -> sceneOf(StlReader.read(file, listener))),
    FBX(AssimpReader::read),
    DAE(AssimpReader::read),
    THREE_MF(ThreeMfReader::read),
    SPLAT((file, listener) -> sceneOf(DotSplatReader.read(file, listener))),
    SPZ((file, listener) -> sceneOf(SpzReader.read(file, listener))),
    SOG((file, listener) -> sceneOf(SogReader.read(file, listener)));

    @SuppressWarnings("ImmutableEnumChecker") // No reader has any state.
    private final BiFunction<Path, ProgressListener, Scene> reader;

    AssetFormat(BiFunction<Path, ProgressListener, Scene> reader) {
        this.reader = reader;
    }

    /** The format that a file's extension names, in any letter case. SOG may also be a folder, or the index in it. */
    public static Optional<AssetFormat> of(Path file) {
        if (SogReader.isUnbundled(file)) {
            return Optional.of(SOG);
        }
        String extension = "." + InputFiles.extension(file);
        return Stream.of(values())
                .filter(format -> format.extension().equals(extension))
                .findFirst();
    }

    /** The known extensions, for a message. */
    public static String extensions() {
        return Stream.of(values()).map(AssetFormat::extension).collect(Collectors.joining(", "));
    }

    /** The objects of a file with its cameras and lights, in a black environment. */
    public Scene readScene(Path file, LoadOptions options, ProgressListener listener) {
        if (isGltf()) {
            return GltfReader.read(file, options, listener);
        }
        if (options.variant().isPresent()) {
            throw new BadInputException(file, "only glTF files have material variants");
        }
        if (options.animation()
                .filter(name -> !name.equals(LoadOptions.NO_ANIMATION))
                .isPresent()) {
            throw new BadInputException(file, "only the animations of glTF files play");
        }
        Paging paging = options.paging();
        return streamed()
                .flatMap(format -> new MeshPager(paging, listener).read(file, format, paging.above()))
                .map(AssetFormat::sceneOf)
                .orElseGet(() -> reader.apply(file, listener));
    }

    private Optional<StreamedFormat> streamed() {
        return switch (this) {
            case OBJ -> Optional.of(new StreamedObj());
            case PLY -> Optional.of(new StreamedPly());
            case STL -> Optional.of(new StreamedStl());
            default -> Optional.empty();
        };
    }

    /** The names of the animations that a file can play. */
    public List<String> animations(Path file) {
        return isGltf() ? GltfReader.animations(file) : List.of();
    }

    /** The names of a file's material variants. */
    public List<String> variants(Path file) {
        return isGltf() ? GltfReader.variants(file) : List.of();
    }

    private boolean isGltf() {
        return this == GLTF || this == GLB;
    }

    private static Scene sceneOf(Instance instance) {
        return Scene.builder().add(instance).build();
    }

    private String extension() {
        return "." + (this == THREE_MF ? "3mf" : name().toLowerCase(Locale.ROOT));
    }
}
