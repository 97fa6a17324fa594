package org.niftrace.formats.internal.obj;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.formats.internal.geometry.MeshCleaner;
import org.niftrace.formats.internal.geometry.RawMesh;
import org.niftrace.formats.internal.geometry.TangentFrame;
import org.niftrace.formats.internal.geometry.TangentGenerator;
import org.niftrace.formats.internal.geometry.TextureFiles;
import org.niftrace.formats.internal.text.ByteSource;
import org.niftrace.formats.internal.text.LineScanner;
import org.niftrace.formats.internal.text.Quotes;

/** Reads an OBJ file in one pass, as a single object with a material for each name that its faces use. */
public final class ObjReader {
    private static final int MAX_STATEMENTS_IN_WARNING = 5;
    private static final int HEADER_BYTES = 256;
    private static final Pattern BLENDER_HEADER = Pattern.compile("^\\s*#[^\\w\\r\\n]*Blender", Pattern.MULTILINE);

    private final Path file;
    private final boolean isFromBlender;
    private final LineScanner lines;
    private final ObjGeometry geometry;
    private final ObjMaterials materials;
    private final Set<String> ignored = new LinkedHashSet<>();

    private ObjReader(ByteSource source, ObjSink sink, ObjMaterials materials) {
        file = source.file;
        isFromBlender = isFromBlender(source);
        lines = new LineScanner(source, true);
        geometry = new ObjGeometry(file, lines, sink);
        this.materials = materials;
    }

    public static Instance read(Path file, ProgressListener listener) {
        ObjArrays arrays = new ObjArrays(file);
        ObjMaterials materials = new ObjMaterials(file, listener);
        Optional<String> warning = parse(file, arrays, materials, listener);
        RawMesh raw = arrays.finish();
        BitSet sidedSlots = BackToBackFaces.slotsOf(raw);
        MeshCleaner cleaner = new MeshCleaner(file, listener);
        Mesh mesh = cleaner.clean(raw, sidedSlots).orElseThrow(cleaner::nothingUsable);
        cleaner.report();
        warning.ifPresent(listener::warning);
        List<Material> slots = materials.resolve(mesh, sidedSlots, new TextureFiles(listener));
        Mesh withTangents =
                TangentGenerator.addMissing(mesh, TangentFrame.of(slots)).mesh();
        return arrays.recentring.place(SceneObject.of(String.valueOf(file.getFileName()), withTangents, slots));
    }

    /** Hands all statements on, and returns a warning of those that it has ignored. */
    static Optional<String> parse(Path file, ObjSink sink, ObjMaterials materials, ProgressListener listener) {
        try (ByteSource source = new ByteSource(file, listener)) {
            return new ObjReader(source, sink, materials).parse();
        }
    }

    /** Whether a comment at the top of an OBJ or MTL file, none of which is read yet, says that Blender wrote it. */
    static boolean isFromBlender(ByteSource source) {
        source.request(HEADER_BYTES);
        int length = Math.min(source.available(), HEADER_BYTES);
        return BLENDER_HEADER
                .matcher(new String(source.window(), source.position(), length, StandardCharsets.ISO_8859_1))
                .find();
    }

    /** The word that starts a statement of an OBJ or MTL file, in lower case. Anything else means damage. */
    static String keyword(LineScanner lines) {
        String keyword = lines.word("a statement");
        if (!Character.isLetter(keyword.charAt(0)) || !keyword.chars().allMatch(code -> code > ' ' && code <= '~')) {
            throw lines.error("expected a statement, but found " + Quotes.quote(keyword));
        }
        return keyword.toLowerCase(Locale.ROOT);
    }

    private Optional<String> parse() {
        while (lines.nextLine()) {
            readStatement();
        }
        geometry.finish();
        return ignored.isEmpty()
                ? Optional.empty()
                : Optional.of(file + ": ignored statements that are not supported: " + String.join(", ", ignored));
    }

    private void readStatement() {
        if (lines.takeKeyword("v")) {
            geometry.readPosition();
        } else if (lines.takeKeyword("f")) {
            geometry.readFace(materials.currentSlot());
        } else if (lines.takeKeyword("vt")) {
            geometry.readTextureCoordinate();
        } else if (lines.takeKeyword("vn")) {
            geometry.readNormal();
        } else if (lines.takeKeyword("s")) {
            geometry.readSmoothingGroup();
        } else {
            readRareStatement(keyword(lines));
        }
    }

    private void readRareStatement(String keyword) {
        switch (keyword) {
            case "usemtl" -> materials.use(lines.rest());
            case "mtllib" -> materials.addLibraries(lines.rest());
            case "o" -> {
                // Blender writes no usemtl for an object without a material.
                if (isFromBlender) {
                    materials.useNone();
                }
            }
            case "g", "mg" -> {
                // Groups only name parts of the one object.
            }
            default -> {
                if (ignored.size() < MAX_STATEMENTS_IN_WARNING) {
                    ignored.add(Quotes.quote(keyword));
                }
            }
        }
    }
}
