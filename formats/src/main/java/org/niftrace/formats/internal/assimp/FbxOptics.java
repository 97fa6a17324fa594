package org.niftrace.formats.internal.assimp;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What Assimp drops of an FBX file's cameras and lights: an orthographic camera's size, and the node that each aims at. */
final class FbxOptics {
    static final FbxOptics NONE = new FbxOptics();

    private static final Set<String> RECORDS =
            Set.of("Creator", "PropertyTemplate", "NodeAttribute", "Model", "P", "C");
    private static final String CAMERA_TEMPLATE = "FbxCamera";

    /** A property is its name, two types, flags and then its value. */
    private static final int PROPERTY_VALUE = 4;

    /** Autodesk's programs mean this many units by an OrthoZoom of 1, and others one. */
    private static final double AUTODESK_ZOOM_UNIT = 30;

    /** By an object's id, or a template's name. */
    private final Map<String, Map<String, String>> properties = new HashMap<>();

    private final Map<String, String> modelNames = new HashMap<>();
    private final Map<String, String> cameraIdsByModel = new HashMap<>();
    private final Map<String, String> targetsByModel = new HashMap<>();
    private final Set<String> cameraIds = new HashSet<>();
    private Map<String, String> current = new HashMap<>();
    private String creator = "";

    private FbxOptics() {}

    static FbxOptics read(Path file) throws IOException {
        FbxOptics optics = new FbxOptics();
        FbxRecords.read(file, RECORDS, optics::add);
        return optics;
    }

    /** In the node's units; empty for a perspective camera. The aspect ratio is width over height. */
    Optional<Double> orthographicHeight(String node, double aspect) {
        String camera = cameraIdsByModel.getOrDefault(node, "");
        if (number(camera, "CameraProjectionType", 0) != 1) {
            return Optional.empty();
        }
        double size = number(camera, "OrthoZoom", 1) * (creator.contains("FBX SDK") ? AUTODESK_ZOOM_UNIT : 1);
        // The size is the width, except that Blender's is the longer side.
        return Optional.of(size / (creator.contains("Blender") ? Math.max(1, aspect) : aspect));
    }

    Optional<String> targetOf(String node) {
        return Optional.ofNullable(targetsByModel.get(node));
    }

    private void add(FbxRecords.Entry entry) {
        switch (entry.name()) {
            case "Creator" -> creator += entry.value(0);
            case "P" -> current.putIfAbsent(entry.value(0), entry.value(PROPERTY_VALUE));
            case "C" -> connect(entry.value(1), entry.value(2), entry.value(3));
            default -> {
                current = properties.computeIfAbsent(entry.value(0), id -> new HashMap<>());
                if (entry.name().equals("Model")) {
                    modelNames.put(entry.value(0), entry.value(1));
                } else if (entry.value(2).equals("Camera")) {
                    cameraIds.add(entry.value(0));
                }
            }
        }
    }

    private void connect(String source, String destination, String property) {
        String model = modelNames.get(destination);
        if (model != null && cameraIds.contains(source)) {
            cameraIdsByModel.putIfAbsent(model, source);
        } else if (model != null && property.equals("LookAtProperty") && modelNames.containsKey(source)) {
            targetsByModel.putIfAbsent(model, modelNames.get(source));
        }
    }

    private double number(String camera, String property, double fallback) {
        return Stream.of(camera, CAMERA_TEMPLATE)
                .flatMap(owner -> Stream.ofNullable(
                        properties.getOrDefault(owner, Map.of()).get(property)))
                .filter(value -> value.matches("-?\\d+\\.?\\d*([eE][-+]?\\d+)?"))
                .findFirst()
                .map(Double::valueOf)
                .orElse(fallback);
    }
}
