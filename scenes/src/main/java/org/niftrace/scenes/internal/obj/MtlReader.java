package org.niftrace.scenes.internal.obj;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Texture;
import org.niftrace.scenes.internal.text.ByteSource;
import org.niftrace.scenes.internal.text.LineScanner;
import org.niftrace.scenes.internal.text.Names;

/** Reads the statements of an MTL file. {@link MtlMaterial} decides what they mean. */
final class MtlReader {
    /** A comment's {@code #} stands alone. Any other belongs to the name, as in "Material #25". */
    private static final Pattern COMMENT = Pattern.compile("\\s#(\\s.*)?$");

    private final Path file;
    private final LineScanner lines;

    private MtlReader(ByteSource source) {
        file = source.file();
        lines = new LineScanner(source, true);
    }

    static Map<String, MtlMaterial> read(Path file) {
        try (ByteSource source = new ByteSource(file, ProgressListener.NONE)) {
            return new MtlReader(source).readMaterials();
        }
    }

    /** The form in which names of the OBJ and the MTL file are compared. */
    static String materialName(String text) {
        return Names.composed(withoutComment(text));
    }

    static String unquote(String text) {
        boolean quoted = text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"");
        return quoted ? text.substring(1, text.length() - 1) : text;
    }

    private static String withoutComment(String text) {
        return unquote(COMMENT.matcher(text).replaceFirst("").strip());
    }

    private Map<String, MtlMaterial> readMaterials() {
        Map<String, MtlMaterial> materials = new HashMap<>();
        // Statements before the first name go to a material that nothing can use.
        MtlMaterial material = new MtlMaterial(file);
        while (lines.nextLine()) {
            String keyword = ObjReader.keyword(lines);
            if (keyword.equals("newmtl")) {
                material = new MtlMaterial(file);
                materials.put(materialName(lines.rest()), material);
            } else {
                readStatement(keyword, material);
            }
        }
        return materials;
    }

    private void readStatement(String keyword, MtlMaterial material) {
        switch (keyword) {
            case "kd", "ks", "ke", "tf" -> readColor(keyword, material);
            case "ns", "ni", "illum", "pr", "pm", "ps", "pc", "aniso", "tr" -> material.setNumber(keyword, finite());
            case "d" -> {
                takeOption("halo");
                material.setNumber(keyword, finite());
            }
            case "map_kd" -> readDiffuseMap(material);
            case "map_d", "map_tr" -> material.addUnsupported("alpha maps");
            case "bump", "map_bump" -> material.addUnsupported("bump maps");
            case "norm", "map_kn" -> material.addUnsupported("normal maps");
            case "disp", "map_disp" -> material.addUnsupported("displacement maps");
            case "map_ks" -> material.addUnsupported("specular maps");
            case "map_ns", "map_pr" -> material.addUnsupported("roughness maps");
            case "map_pm" -> material.addUnsupported("metallic maps");
            case "map_ke" -> material.addUnsupported(MtlMaterial.EMISSION_MAPS);
            case "refl", "map_refl" -> material.addUnsupported("reflection maps");
            case "map_ps" -> material.addUnsupported("sheen");
            case "decal" -> material.addUnsupported("decals");
            default -> {
                // Ambient terms and the like stand in for light that a path tracer computes.
            }
        }
    }

    private void readColor(String keyword, MtlMaterial material) {
        if (lines.takeKeyword("spectral") || lines.takeKeyword("xyz")) {
            material.addUnsupported("spectral and XYZ colours");
            return;
        }
        float red = notNegative();
        material.setColor(keyword, lines.hasWord() ? new Rgb(red, notNegative(), notNegative()) : Rgb.gray(red));
    }

    private void readDiffuseMap(MtlMaterial material) {
        Texture.Wrap wrap = Texture.Wrap.REPEAT;
        while (lines.hasWord() && lines.take('-')) {
            String option = lines.word("an option").toLowerCase(Locale.ROOT);
            switch (option) {
                case "clamp" ->
                    wrap = lines.word("on or off").equalsIgnoreCase("on") ? Texture.Wrap.CLAMP : Texture.Wrap.REPEAT;
                case "s" -> readNeutral(material, "texture scale (-s)", 1, 1, 1);
                case "o" -> readNeutral(material, "texture offset (-o)", 0, 0, 0);
                case "t" -> readNeutral(material, "texture turbulence (-t)", 0, 0, 0);
                case "mm" -> readNeutral(material, "texture gain (-mm)", 0, 1);
                case "blendu", "blendv", "bm", "boost", "cc", "colorspace", "imfchan", "texres", "type" ->
                    lines.word("the option's value");
                default -> {
                    // No such option exists, so the name itself starts with a dash.
                    material.setDiffuseMap(withoutComment("-" + option + " " + lines.rest()), wrap);
                    return;
                }
            }
        }
        material.setDiffuseMap(withoutComment(lines.rest()), wrap);
    }

    /** Reads an option's numbers, which are supported only where they change nothing. */
    private void readNeutral(MtlMaterial material, String feature, float... neutral) {
        for (int index = 0; index < neutral.length && lines.hasNumber(); index++) {
            if (lines.number() != neutral[index]) {
                material.addUnsupported(feature);
            }
        }
    }

    private void takeOption(String name) {
        if (!lines.hasNumber() && lines.take('-') && !lines.takeKeyword(name)) {
            throw lines.expected("-" + name + " or a number");
        }
    }

    private float notNegative() {
        return Math.max(0, finite());
    }

    private float finite() {
        float value = (float) lines.number();
        if (!Float.isFinite(value)) {
            throw lines.error("a material's values must be finite");
        }
        return value;
    }
}
