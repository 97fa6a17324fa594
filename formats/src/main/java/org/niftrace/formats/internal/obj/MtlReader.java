package org.niftrace.formats.internal.obj;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Texture;
import org.niftrace.formats.internal.geometry.ScalarMap;
import org.niftrace.formats.internal.text.ByteSource;
import org.niftrace.formats.internal.text.LineScanner;
import org.niftrace.formats.internal.text.Names;

/** Reads the statements of an MTL file. {@link MtlMaterial} decides what they mean. */
final class MtlReader {
    /** A comment's {@code #} stands alone. Any other belongs to the name, as in "Material #25". */
    private static final Pattern COMMENT = Pattern.compile("\\s#(\\s.*)?$");

    private static final float MAX_OPTION = 1e6f;

    private static final Map<String, ScalarMap.Channel> CHANNELS = Map.of(
            "r", ScalarMap.Channel.RED,
            "g", ScalarMap.Channel.GREEN,
            "b", ScalarMap.Channel.BLUE,
            "m", ScalarMap.Channel.ALPHA,
            "l", ScalarMap.Channel.GRAY);

    private final Path file;
    private final boolean isFromBlender;
    private final LineScanner lines;

    private MtlReader(ByteSource source) {
        file = source.file;
        isFromBlender = ObjReader.isFromBlender(source);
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
        MtlMaterial material = new MtlMaterial(file, isFromBlender);
        while (lines.nextLine()) {
            String keyword = ObjReader.keyword(lines);
            if (keyword.equals("newmtl")) {
                material = new MtlMaterial(file, isFromBlender);
                materials.put(materialName(lines.rest()), material);
            } else {
                readStatement(keyword, material);
            }
        }
        return materials;
    }

    private void readStatement(String keyword, MtlMaterial material) {
        switch (keyword) {
            case "ka" -> readAmbient(material);
            case "kd", "ks", "ke", "tf" -> readColor(keyword, material);
            case "ns", "ni", "illum", "pr", "pm", "ps", "pc", "aniso", "tr" -> material.numbers.put(keyword, finite());
            case "d" -> {
                takeOption("halo");
                material.numbers.put(keyword, finite());
            }
            case "map_kd", "map_d", "map_ke", "map_pr", "map_pm", "norm", "bump" -> readMap(keyword, material);
            case "map_bump" -> readMap("bump", material);
            case "map_kn" -> readMap("norm", material);
            case "map_tr" -> material.unsupported.add("transparency maps (map_Tr)");
            case "disp", "map_disp" -> material.unsupported.add("displacement maps");
            case "map_ks" -> material.unsupported.add("specular maps");
            case "map_ns" -> readBlenderMap("map_pr", "glossiness maps", material);
            case "refl", "map_refl" -> readBlenderMap("map_pm", "reflection maps", material);
            case "map_ps" -> material.unsupported.add("sheen");
            case "decal" -> material.unsupported.add("decals");
            default -> {
                // Ambient terms and the like stand in for light that a path tracer computes.
                if (keyword.startsWith("map_") && !keyword.matches("map_(ka|ao)")) {
                    material.unsupported.add("other maps, such as map_ORM");
                }
            }
        }
    }

    /** Only Blender gives it a meaning. */
    private void readAmbient(MtlMaterial material) {
        if (isFromBlender) {
            readColor("ka", material);
        }
    }

    /** Blender writes its roughness and metallic maps under keywords that others use for an unsupported feature. */
    private void readBlenderMap(String meaning, String feature, MtlMaterial material) {
        if (isFromBlender) {
            readMap(meaning, material);
        } else {
            material.unsupported.add(feature);
        }
    }

    private void readColor(String keyword, MtlMaterial material) {
        if (lines.takeKeyword("spectral") || lines.takeKeyword("xyz")) {
            material.unsupported.add("spectral and XYZ colours");
            return;
        }
        float red = notNegative();
        material.colors.put(keyword, lines.hasWord() ? new Rgb(red, notNegative(), notNegative()) : Rgb.gray(red));
    }

    private void readMap(String keyword, MtlMaterial material) {
        Texture.Wrap wrap = Texture.Wrap.REPEAT;
        float[] scale = {1, 1, 1};
        float[] offset = {0, 0, 0};
        float[] strength = {1};
        ScalarMap.Channel channel = null;
        String nameStart = "";
        while (nameStart.isEmpty() && lines.hasWord() && lines.take('-')) {
            String option = lines.word("an option").toLowerCase(Locale.ROOT);
            switch (option) {
                case "clamp" ->
                    wrap = lines.word("on or off").equalsIgnoreCase("on") ? Texture.Wrap.CLAMP : Texture.Wrap.REPEAT;
                case "s" -> readNumbers(scale);
                case "o" -> readNumbers(offset);
                case "bm" -> readNumbers(strength);
                case "t" -> readNeutral(material, "texture turbulence (-t)", 0, 0, 0);
                case "mm" -> readNeutral(material, "texture gain (-mm)", 0, 1);
                case "imfchan" -> channel = CHANNELS.get(lines.word("a channel").toLowerCase(Locale.ROOT));
                case "blendu", "blendv", "boost", "cc", "colorspace", "texres", "type" ->
                    lines.word("the option's value");
                // No such option exists, so the name itself starts with a dash.
                default -> nameStart = "-" + option + " ";
            }
        }
        // The options apply to OBJ's v, which runs upwards.
        Texture.Transform transform =
                new Texture.Transform(scale[0], 0, offset[0], 0, scale[1], 1 - scale[1] - offset[1]);
        String name = withoutComment(nameStart + lines.rest());
        if (!name.isEmpty()) {
            material.maps.put(keyword, new MtlMap(name, wrap, transform, strength[0], channel));
        }
    }

    /** Overwrites as many of the defaults as the option has numbers. */
    private void readNumbers(float[] values) {
        for (int index = 0; index < values.length && lines.hasNumber(); index++) {
            values[index] = Scalars.clamp(finite(), -MAX_OPTION, MAX_OPTION);
        }
    }

    /** Reads an option's numbers, which are supported only where they change nothing. */
    private void readNeutral(MtlMaterial material, String feature, float... neutral) {
        for (int index = 0; index < neutral.length && lines.hasNumber(); index++) {
            if (lines.number() != neutral[index]) {
                material.unsupported.add(feature);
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
