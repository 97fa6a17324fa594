package org.niftrace.formats.internal.threemf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.scene.Material;
import org.niftrace.formats.internal.json.JsonReader;
import org.niftrace.formats.internal.json.JsonValue;
import org.niftrace.formats.internal.text.Encodings;

/**
 * What Bambu Studio, OrcaSlicer and PrusaSlicer store beside the model: the names of objects, which of their volumes are
 * printed, and in which filament's colour.
 */
final class SlicerProject {
    private static final String BAMBU_OBJECTS = "Metadata/model_settings.config";
    private static final String BAMBU_SETTINGS = "Metadata/project_settings.config";
    private static final String PRUSA_OBJECTS = "Metadata/Slic3r_PE_model.config";
    private static final String PRUSA_SETTINGS = "Metadata/Slic3r_PE.config";

    private static final Set<String> PRINTED = Set.of("normal_part", "ModelPart");
    private static final Set<String> NEGATIVE = Set.of("negative_part", "NegativeVolume");
    private static final int ANY_MESH = -1;

    /** A range of a mesh's triangles, with both ends. Filaments count from 1. */
    record Volume(int meshId, int first, int last, boolean isPrinted, int filament) {}

    private final ZipPackage archive;
    private final Map<Integer, String> names = new HashMap<>();
    private final Map<Integer, Integer> filaments = new HashMap<>();
    private final Map<Integer, List<Volume>> volumes = new HashMap<>();
    private List<Material> materials = List.of();

    SlicerProject(ZipPackage archive) {
        this.archive = archive;
        try {
            read();
        } catch (BadInputException broken) {
            archive.warn("cannot read all of the slicer's settings, so colours may be missing and modifiers may show");
        }
    }

    private void read() {
        Stream.of(BAMBU_OBJECTS, PRUSA_OBJECTS)
                .filter(archive::has)
                .limit(1)
                .forEach(part -> archive.readXml(part, xml -> xml.forEachChild("object", () -> readObject(xml))));
        materials = filamentColors().stream()
                .map(text -> PropertyGroups.parseColor(text)
                        .map(color -> Material.builder().baseColor(color).build())
                        .orElse(Material.DEFAULT))
                .toList();
    }

    /** The name of a build item's object, or an empty one. */
    String nameOf(int itemId) {
        return names.getOrDefault(itemId, "");
    }

    /**
     * The volumes of a mesh within a build item. The first is the whole mesh, and later ones override it.
     *
     * @param component the mesh's place among the item's components, which tells apart the parts that share a mesh
     */
    List<Volume> volumesOf(int itemId, int meshId, int component) {
        // PrusaSlicer writes each further copy as an item without settings, which holds the first.
        int owner = volumes.containsKey(itemId) ? itemId : meshId;
        int filament = filaments.getOrDefault(owner, 1);
        List<Volume> all = volumes.getOrDefault(owner, List.of());
        boolean isInPlace = component < all.size() && all.get(component).meshId() == meshId;
        Stream<Volume> listed = (isInPlace ? Stream.of(all.get(component)) : all.stream())
                .filter(volume -> volume.meshId() == ANY_MESH || volume.meshId() == meshId)
                .map(volume -> new Volume(
                        meshId,
                        volume.first(),
                        volume.last(),
                        volume.isPrinted(),
                        volume.filament() > 0 ? volume.filament() : filament));
        return Stream.concat(Stream.of(new Volume(meshId, 0, Integer.MAX_VALUE, true, filament)), listed)
                .toList();
    }

    Material materialOf(int filament) {
        if (filament > Math.max(1, materials.size())) {
            archive.warn("the project gives no colour for some of its filaments; using the default material");
        }
        return filament <= materials.size() ? materials.get(filament - 1) : Material.DEFAULT;
    }

    private void readObject(XmlCursor xml) {
        int id = xml.index("id");
        Map<String, String> settings = new HashMap<>();
        List<Volume> listed = new ArrayList<>();
        xml.forEachChild(element -> {
            if (element.equals("metadata")) {
                settings.put(xml.text("key", ""), xml.text("value", ""));
            } else if (element.equals("part") || element.equals("volume")) {
                listed.add(readVolume(xml));
            }
        });
        names.put(id, settings.getOrDefault("name", ""));
        filaments.put(id, Math.max(1, filamentIn(settings)));
        volumes.put(id, listed);
    }

    /** Bambu Studio's volume is a mesh of its own, and PrusaSlicer's a range of the object's triangles. */
    private Volume readVolume(XmlCursor xml) {
        boolean isRange = !xml.text("firstid", "").isEmpty();
        int meshId = isRange ? ANY_MESH : xml.index("id");
        int first = xml.index("firstid", 0);
        int last = xml.index("lastid", Integer.MAX_VALUE);
        String subtype = xml.text("subtype", "normal_part");
        Map<String, String> settings = new HashMap<>();
        xml.forEachChild("metadata", () -> settings.put(xml.text("key", ""), xml.text("value", "")));
        String type = settings.getOrDefault("volume_type", "1".equals(settings.get("modifier")) ? "modifier" : subtype);
        if (NEGATIVE.contains(type)) {
            archive.warnUnsupported("negative volumes, which a slicer cuts out of an object");
        }
        return new Volume(meshId, first, last, PRINTED.contains(type), filamentIn(settings));
    }

    /** It is 0 where the enclosing object decides. */
    private static int filamentIn(Map<String, String> settings) {
        String number = settings.getOrDefault("extruder", "");
        return number.matches("\\d{1,4}") ? Integer.parseInt(number) : 0;
    }

    private List<String> filamentColors() {
        if (archive.has(BAMBU_SETTINGS)) {
            return JsonReader.parse(archive.file, textOf(BAMBU_SETTINGS))
                    .asObject()
                    .listed("filament_colour", JsonValue::asString);
        }
        String settings = archive.has(PRUSA_SETTINGS) ? textOf(PRUSA_SETTINGS) : "";
        // An extruder's colour, where it has one, is shown instead of its filament's.
        List<String> extruders = listIn(settings, "extruder_colour");
        List<String> colors = listIn(settings, "filament_colour");
        return IntStream.range(0, colors.size())
                .mapToObj(index ->
                        index < extruders.size() && !extruders.get(index).isEmpty()
                                ? extruders.get(index)
                                : colors.get(index))
                .toList();
    }

    private static List<String> listIn(String settings, String key) {
        Matcher line = Pattern.compile("(?m)^; " + key + " = (.*)").matcher(settings);
        return line.find() ? List.of(line.group(1).replace("\"", "").strip().split(";", -1)) : List.of();
    }

    private String textOf(String part) {
        byte[] bytes = archive.readAll(part);
        return Encodings.decode(bytes, 0, bytes.length);
    }
}
