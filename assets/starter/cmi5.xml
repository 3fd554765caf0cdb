<?xml version="1.0" encoding="utf-8"?>
<courseStructure xmlns="https://w3id.org/xapi/profiles/cmi5/v1/CourseStructure.xsd">
  <course id="https://kitbag.invalid/starter/course">
    <title><langstring lang="en">Getting started with Kitbag</langstring></title>
    <description><langstring lang="en">Learn to run a class with no internet and no IT help, in about five minutes.</langstring></description>
  </course>
  <au id="https://kitbag.invalid/starter/lesson" moveOn="Completed"
      activityType="http://adlnet.gov/expapi/activities/lesson">
    <title><langstring lang="en">A class in five steps</langstring></title>
    <description><langstring lang="en">From starting Kitbag to sending the records to headquarters.</langstring></description>
    <url>lesson.html</url>
  </au>
  <au id="https://kitbag.invalid/starter/quiz" moveOn="Passed" masteryScore="0.75"
      activityType="http://adlnet.gov/expapi/activities/assessment">
    <title><langstring lang="en">Check what you know</langstring></title>
    <description><langstring lang="en">Four questions about running a class.</langstring></description>
    <url>quiz.html</url>
  </au>
</courseStructure>
