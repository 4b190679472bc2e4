plugins { java }

repositories {
    mavenLocal { content { includeGroup("io.jbinder") } }
    mavenCentral()
}

dependencies {
    implementation("io.jbinder:jbinder-servicemanager:0.1.0")
    annotationProcessor("io.jbinder:jbinder-aidl:0.1.0")

    testImplementation("org.junit.jupiter:junit-jupiter:6.1.3")
    testRuntimeOnly("org.junit.platform:junit-platform-launcher")
}

tasks.test { useJUnitPlatform() }
