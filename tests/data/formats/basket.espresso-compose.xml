<?xml version='1.0' encoding='UTF-8' standalone='yes' ?>
<ComposeNode class="ComposeNode" index="0" clickable="false" enabled="true" bounds="[0,0][400,800]" resource-id="1" viewIndex="1">
  <Text class="Text" index="0" enabled="true" bounds="[0,0][400,40]" text="Basket. Total: 19.00" resource-id="2" viewIndex="2" />
  <Switch class="Switch" index="1" clickable="true" checked="true" content-desc="Gift wrap" bounds="[0,40][400,96]" resource-id="4" viewIndex="3" />
  <Button class="Button" index="2" clickable="true" enabled="false" view-tag="pay" bounds="[0,100][400,148]" resource-id="7" viewIndex="4">
    <Text class="Text" index="0" enabled="true" bounds="[180,110][220,138]" text="Pay" resource-id="9" viewIndex="5" />
  </Button>
</ComposeNode>
