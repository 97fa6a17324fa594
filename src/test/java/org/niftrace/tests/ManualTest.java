package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.niftrace.core.testing.SharedData;

class ManualTest {
    private static final Path ROOT = SharedData.projectRoot();

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of(ROOT.resolve("README.md")),
                            docs.filter(file -> file.toString().endsWith(".md")))
                    .toList();
        }
    }

    @Test
    void everyJavaSnippetIsInTheExample() throws IOException {
        String examples = Files.readString(ROOT.resolve("examples/src/main/java/org/niftrace/examples/Tour.java"))
                .replaceAll("\\s", "");
        List<String> snippets = new ArrayList<>();
        for (Path page : pages()) {
            snippets.addAll(matches("(?s)```java\\R(.*?)```", page));
        }

        assertThat(snippets).isNotEmpty().allMatch(snippet -> examples.contains(snippet.replaceAll("\\s", "")));
    }

    @Test
    void everyLinkResolves() throws IOException {
        List<String> broken = new ArrayList<>();
        for (Path page : pages()) {
            for (String link : matches("]\\(([^):]+)\\)", page)) {
                String[] parts = link.split("#", -1);
                Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
                if (Files.notExists(target)
                        || (parts.length > 1 && !anchorsOf(target).contains(parts[1]))) {
                    broken.add(page.getFileName() + ": " + link);
                }
            }
        }

        assertThat(broken).isEmpty();
    }

    private static List<String> anchorsOf(Path page) throws IOException {
        return matches("(?m)^#+ (.*)", page).stream()
                .map(title -> title.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static List<String> matches(String pattern, Path page) throws IOException {
        return Pattern.compile(pattern)
                .matcher(Files.readString(page))
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
