package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.joml.Vector3d;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.interactions.PointerInput;
import org.openqa.selenium.interactions.Sequence;
import org.openqa.selenium.interactions.WheelInput;

/** Drives the viewer's page in headless Chromium, and looks at what its canvas shows: a red ball beside a green one, on black. */
@Slow
@Timeout(300)
class ViewPageTest {
    private static final String HOSTILE = "<img src=x onerror=document.title='run'>";
    private static final int RED = 0;
    private static final int GREEN = 1;
    private static final int BLUE = 2;

    /** The pixels of one colour: their share of the picture, and their centre in fractions of its width and height. */
    private record Blob(double share, double x, double y) {}

    @TempDir
    Path folder;

    private RunningViewer viewer;
    private ChromeDriver browser;

    @BeforeEach
    void open() throws Exception {
        File chromium = Requirements.requireCommand("chromium").toFile();
        File driver = Requirements.requireCommand("chromedriver").toFile();
        Niftrace.writeObj(folder.resolve("heavy.obj"), Interiors.FIGURE);
        Niftrace.writeObj(folder.resolve("light.obj"), TestMeshes.sphere(12, 0).build());
        Files.writeString(folder.resolve("broken.hdr"), "no picture");
        Files.writeString(folder.resolve("a.json"), """
                {"camera": {"position": [0, 0, 12], "target": [0, 0, 0], "fov": 30}, "environment": {"color": 1}, "background": 0,
                 "materials": {"red": {"baseColor": [0.8, 0, 0], "specular": 0}, "green": {"baseColor": [0, 0.8, 0], "specular": 0}},
                 "assets": {"NAME": {"file": "heavy.obj", "materials": ["red"]}, "light": {"file": "light.obj", "materials": ["green"]}},
                 "instances": [{"asset": "NAME"}, {"asset": "light", "keys": [{"frame": 0, "translate": [2.5, 0, 0]}, {"frame": 1, "translate": [-2.5, 0, 0]}]}]}""".replace("NAME", HOSTILE));
        viewer = new RunningViewer(folder, "@/a.json --spp 4 --steps 50");
        ChromeOptions options = new ChromeOptions()
                .setBinary(chromium)
                .addArguments(
                        "--headless",
                        "--no-sandbox",
                        "--disable-dev-shm-usage",
                        "--disable-background-networking",
                        "--window-size=900,760");
        options.setExperimentalOption("prefs", Map.of("download.default_directory", folder.toString()));
        browser = new ChromeDriver(
                new ChromeDriverService.Builder().usingDriverExecutable(driver).build(), options);
        browser.get(viewer.address.toString());
        await(() -> text("figures").matches(".* [1-9]\\d* % neural.*") && phase().equals("done"));
    }

    @AfterEach
    void close() {
        Optional.ofNullable(browser).ifPresent(ChromeDriver::quit);
        Optional.ofNullable(viewer).ifPresent(RunningViewer::close);
    }

    @Test
    void theCameraFollowsMouseTouchAndKeys() throws Exception {
        Blob red = find(RED);
        int height = canvas().getSize().getHeight();
        assertThat(red.x).isCloseTo(0.5, within(0.02));
        assertThat(find(GREEN).x).isGreaterThan(0.7);

        new Actions(browser)
                .moveToElement(canvas(), -height / 2 + 40, 0)
                .clickAndHold()
                .moveByOffset(height - 80, 0)
                .release()
                .perform();
        await(() -> find(GREEN).x < 0.3);
        press("f");
        await(() -> find(GREEN).x > 0.7);

        new Actions(browser)
                .scrollFromOrigin(WheelInput.ScrollOrigin.fromElement(canvas()), 0, 300)
                .perform();
        await(() -> find(RED).share < red.share / 2);
        pinch();
        await(() -> find(RED).share > red.share);
        press("f");

        new Actions(browser)
                .keyDown(Keys.SHIFT)
                .sendKeys(Keys.ARROW_UP.toString().repeat(6))
                .keyUp(Keys.SHIFT)
                .perform();
        await(() -> Math.abs(find(RED).y - 0.25) < 0.03);
    }

    @Test
    void aPickedMaterialIsEditedAndNamesStayText() throws Exception {
        canvas().click();
        await(() -> text("object").equals(HOSTILE));
        assertThat(text("material-name")).isEqualTo("red");
        assertThat(text("representation")).startsWith("neural");
        assertThat(browser.findElements(By.tagName("img"))).isEmpty();

        set("baseColor", "#0000ff");
        await(() -> find(BLUE).share > 0.05 && find(RED).share == 0);
        assertThat(browser.findElement(By.id("training")).isDisplayed()).isFalse();
        browser.findElement(By.id("reset-material")).click();
        await(() -> find(RED).share > 0.05);

        browser.findElement(By.id("copy-command")).click();
        await(() -> text("toast").contains("niftrace render"));
        browser.findElement(By.id("save-scene")).click();
        await(() -> text("toast").contains("a-staged.json"));
        // The picture is saved as it stands, and just after an edit that is a small draft.
        await(() -> phase().equals("done"));
        browser.findElement(By.id("save-picture")).click();
        await(() -> Files.exists(folder.resolve("shot.png")));
        assertThat(Image.load(folder.resolve("shot.png")).width()).isGreaterThan(90);
    }

    @Test
    void theControlsChangeThePictureAndThePageTellsOfFailures() throws Exception {
        set("frame", "1");
        await(() -> find(GREEN).x < 0.3);
        set("exposure", "-6");
        await(() -> find(RED).share == 0);
        set("exposure", "0");

        browser.findElement(By.name("plan")).click();
        await(() -> find(color -> color.blue() > 2 * color.green() + 0.02).x < 0.3 && find(GREEN).share == 0);
        browser.findElement(By.name("plan")).click();
        choose("Exact");
        await(() -> text("figures").contains(" 0 % neural") && find(GREEN).share > 0.02);
        choose("Difference");
        await(() -> text("figures").contains("FLIP 0.00") && find(GREEN).share == 0);
        choose("Neural");

        browser.findElement(By.xpath("//option[.='Matte']")).click();
        await(() -> find(color -> color.blue() > 0.2).y > 0.6);
        browser.findElement(By.xpath("//option[.='broken.hdr']")).click();
        await(() -> phase().equals("failed") && text("cover-detail").contains("broken.hdr"));
        browser.findElement(By.xpath("//option[.='Sky']")).click();
        await(() -> phase().equals("done"));

        viewer.close();
        await(() -> text("cover-title").equals("Disconnected"));
    }

    private void pinch() {
        List<Sequence> fingers = new ArrayList<>();
        for (int side : new int[] {-1, 1}) {
            PointerInput finger = new PointerInput(PointerInput.Kind.TOUCH, "finger" + side);
            PointerInput.Origin origin = PointerInput.Origin.fromElement(canvas());
            fingers.add(new Sequence(finger, 0)
                    .addAction(finger.createPointerMove(Duration.ZERO, origin, 40 * side, 0))
                    .addAction(finger.createPointerDown(0))
                    .addAction(finger.createPointerMove(Duration.ofMillis(100), origin, 100 * side, 0))
                    .addAction(finger.createPointerUp(0)));
        }
        browser.perform(fingers);
    }

    private void press(String key) {
        new Actions(browser).sendKeys(key).perform();
    }

    private void choose(String mode) {
        browser.findElement(By.xpath("//label[.='" + mode + "']")).click();
    }

    /** WebDriver cannot work a colour picker, or put a slider at a value. */
    private void set(String name, String value) {
        browser.executeScript(
                "arguments[0].value = arguments[1]; arguments[0].dispatchEvent(new Event('input', {bubbles: true}))",
                browser.findElement(By.name(name)),
                value);
    }

    private Blob find(int channel) throws IOException {
        return find(color -> {
            float[] values = {color.red(), color.green(), color.blue()};
            return values[channel] > 3 * Math.max(values[(channel + 1) % 3], values[(channel + 2) % 3]) + 0.02;
        });
    }

    private Blob find(Predicate<Rgb> wanted) throws IOException {
        Image image = Image.load(Files.write(folder.resolve("canvas.png"), canvas().getScreenshotAs(OutputType.BYTES)));
        Vector3d sums = new Vector3d();
        // The margin leaves out the focus ring and the legend.
        for (int y = 60; y < image.height() - 8; y++) {
            for (int x = 8; x < image.width() - 8; x++) {
                if (wanted.test(new Rgb(image.get(x, y, 0), image.get(x, y, 1), image.get(x, y, 2)))) {
                    sums.add(x, y, 1);
                }
            }
        }
        return new Blob(
                sums.z / image.width() / image.height(),
                sums.x / sums.z / image.width(),
                sums.y / sums.z / image.height());
    }

    private WebElement canvas() {
        return browser.findElement(By.id("picture"));
    }

    private String phase() {
        return browser.findElement(By.tagName("body")).getDomAttribute("data-phase");
    }

    private String text(String id) {
        return browser.findElement(By.id(id)).getDomProperty("textContent");
    }

    private void await(Callable<Boolean> condition) throws Exception {
        Instant end = Instant.now().plusSeconds(120);
        while (!condition.call()) {
            assertThat(Instant.now())
                    .as("%s: %s, %s", phase(), text("cover-detail"), text("toast"))
                    .isBefore(end);
            Thread.sleep(100);
        }
    }
}
